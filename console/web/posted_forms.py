"""Reading the fields of a posted HTML form."""

from urllib.parse import parse_qsl

from starlette.requests import Request


async def form_of(request: Request) -> dict[str, str]:
    """Blank values are kept: a signature covers them too."""
    if request.headers.get("content-type", "").startswith("multipart/"):
        async with request.form() as form:
            return {name: value for name, value in form.items() if isinstance(value, str)}
    return dict(parse_qsl((await request.body()).decode(errors="replace"), keep_blank_values=True))
