"""The roster: its people, importing and exporting."""

from fastapi import APIRouter

router = APIRouter(prefix="/roster", tags=["Roster"])
