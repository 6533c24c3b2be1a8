"""Calls through the site's own PBX or SIP trunk."""

from adapters.adapter import Adapter, Extra
from adapters.sip.settings import SipSettings

ADAPTER = Adapter(
    name="sip",
    channels=("voice",),
    section=SipSettings,
    connection="adapters.sip.connection:SipConnection",
    extra=Extra("sip", "baresip"),
)
