"""An imitation of an OAuth 2 token endpoint."""

from aiohttp import web

from tests.peers.loopback import HOST, Server, free_port

SECRET = "client-hunter2"


class TokenServer(Server):
    def __init__(self, *tokens):
        """Gives out these tokens in turn, and then the last one again."""
        self.port, self.tokens, self.given, self.status = free_port(), tokens, 0, 200

    def settings(self, **changes):
        url = f"http://{HOST}:{self.port}/token"
        return {"token_url": url, "client_id": "tocsin", "client_secret": SECRET} | changes

    async def start(self):
        app = web.Application()
        app.router.add_post("/token", self._token)
        self._runner = web.AppRunner(app)
        await self._runner.setup()
        await web.TCPSite(self._runner, HOST, self.port).start()

    async def stop(self):
        await self._runner.cleanup()

    async def _token(self, request):
        form = await request.post()
        if (form["grant_type"], form["client_secret"]) != ("client_credentials", SECRET):
            refusal = {"error": "invalid_client", "error_description": f"Wrong: {form['client_secret']}"}
            return web.json_response(refusal, status=401)
        if self.status != 200:
            return web.Response(status=self.status, text="<html>")
        self.given += 1
        return web.json_response({"access_token": self.tokens[: self.given][-1], "expires_in": 3600})
