"""Who is on duty, and who is away."""

from fastapi import APIRouter

router = APIRouter(prefix="/roster", tags=["Duty"])
