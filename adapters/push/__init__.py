"""Push notifications through Apprise: ntfy, Pushover, Gotify, Matrix and others."""

from adapters.adapter import Adapter, Extra
from adapters.push.settings import PushSettings

ADAPTER = Adapter(
    name="push",
    channels=("push",),
    section=PushSettings,
    connection="adapters.push.connection:PushConnection",
    extra=Extra("push", "apprise"),
)
