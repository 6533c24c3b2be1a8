"""Short data and statuses through a TETRA radio's PEI port."""

from adapters.adapter import Adapter, Extra
from adapters.tetra.settings import TetraSettings

ADAPTER = Adapter(
    name="tetra",
    channels=("radio",),
    section=TetraSettings,
    connection="adapters.tetra.connection:TetraConnection",
    extra=Extra("tetra", "serial_asyncio_fast"),
)
