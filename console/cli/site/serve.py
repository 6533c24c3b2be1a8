"""`tocsin serve`."""

import asyncio
from importlib import import_module

import structlog
import uvloop

from adapters.settings import Settings, load_settings
from config.logs import configure_logs
from console.cli.output.terminal import Config
from console.cli.site.first_link import offer_link_if_new
from console.daemon.port import listening_socket
from console.wiring.hub import running_hub
from dispatcher.engine.clock import SystemClock

logger = structlog.get_logger()


def serve(config: Config = None) -> None:
    """Run the daemon until SIGTERM or Ctrl-C. It creates or migrates the database."""
    settings = load_settings(config)
    configure_logs(settings.log_level)
    uvloop.run(_serve(settings))


async def _serve(settings: Settings) -> None:
    with listening_socket(settings.listen_host, settings.listen_port) as listener:
        async with running_hub(settings, SystemClock()) as hub:
            database, lanes = hub.engine.database, [f"{one.name} {one.channel}" for one in hub.providers]
            logger.info("started", listen=settings.listen, database=database.name, providers=lanes)
            if database.created:
                logger.warning("Created a new database; if you expected an old one, check database_url")
            if settings.simulated:
                logger.warning(". ".join(settings.provider_warnings()))
            elif not hub.providers:
                logger.warning("No provider is set up: every message will fail")
            await offer_link_if_new(hub)
            # The web layer is half of the start. Sending resumes meanwhile, and requests wait at the open port.
            serving = await asyncio.to_thread(import_module, "console.daemon.server")
            await serving.serve_until_signalled(hub, listener)
    logger.info("stopped")
