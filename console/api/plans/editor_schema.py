"""The JSON Schema that editors check a plan against."""

from functools import cache
from typing import Any

from fastapi import APIRouter, Response

from console.web.requester import as_response
from policies.plan.editor_schema import editor_schema

router = APIRouter(tags=["Plans"])

_schema = cache(editor_schema)


@router.get("/plan.schema.json", response_model=dict[str, Any])
async def plan_schema() -> Response:
    """It needs no token, since an editor sends none, and holds nothing of this site's."""
    return as_response(_schema())
