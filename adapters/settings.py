"""The whole of a site's settings: its own, a section for each provider in the table, and their order of preference."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, create_model, model_validator
from pydantic_settings import NoDecode

from adapters.adapter import Adapter, ProviderSection
from adapters.table import PROVIDERS
from channels.site_languages import load_languages
from config.channels import OPT_OUT_CHANNELS, PHONE_CALL, PHONE_TEXT, Channel
from config.loading import read_settings
from config.settings import SiteSettings
from policies.exchange.notice import AnswerNumbers


class SettingsWithProviders(SiteSettings):
    """`settings_model` adds the fields."""

    adapters: ClassVar[tuple[Adapter, ...]] = ()

    @property
    def sections(self) -> dict[Adapter, ProviderSection]:
        """The providers that are on."""
        return {one: section for one in self.adapters if (section := getattr(self, one.name))}

    @property
    def senders(self) -> dict[Channel, list[Adapter]]:
        """For each channel that has any, the providers that send on it, best first."""
        on, found = {one.name: one for one in self.sections}, {}
        for channel in _channels_of(self.adapters):
            preferred = [on[name] for name in getattr(self, _order_key(channel), ())]
            simulated = [one for one in on.values() if one.simulated and channel in one.channels]
            if chosen := preferred or real_carriers(on.values(), channel) or simulated:
                found[channel] = chosen
        return found

    @property
    def channels(self) -> frozenset[str]:
        """The channels that have a provider."""
        return frozenset(self.senders)

    @property
    def ignoring_opt_outs(self) -> frozenset[str]:
        """The providers that send texts and have no opt-out words."""
        senders = (one for channel in OPT_OUT_CHANNELS for one in self.senders.get(channel, ()))
        return frozenset(one.name for one in senders if not one.keywords.opt_out)

    @property
    def mailboxes(self) -> frozenset[str]:
        """The channels whose replies are read from a mailbox."""
        return frozenset(channel for one in self.sections for channel in one.mailbox_for)

    @property
    def shown_senders(self) -> list[str]:
        """Every number or name that the site's texts and calls may come from."""
        channels = PHONE_TEXT, PHONE_CALL
        shown = (section.shown_sender(channel) for channel in channels for section in self._sending(channel))
        return list(dict.fromkeys(filter(None, shown)))

    @property
    def answer_numbers(self) -> AnswerNumbers:
        def best(channel: Channel) -> str:
            return next(filter(None, (section.answer_number(channel) for section in self._sending(channel))), "")

        return AnswerNumbers(best(PHONE_TEXT), best(PHONE_CALL))

    @property
    def max_lengths(self) -> dict[Channel, int]:
        """For each channel whose providers set a length, the one that suits them all."""
        lengths = {one: [section.longest_text(one) for section in self._sending(one)] for one in self.senders}
        return {channel: min(filter(None, each)) for channel, each in lengths.items() if any(each)}

    def _sending(self, channel: Channel) -> list[ProviderSection]:
        return [self.sections[one] for one in self.senders.get(channel, ())]

    @property
    def simulated(self) -> bool:
        return any(one.simulated for one in self.sections)

    def why_no_conferences(self) -> list[str]:
        return [why for section in self.sections.values() if (why := section.why_no_conferences())]

    def provider_warnings(self) -> list[str]:
        return [warning for section in self.sections.values() for warning in section.warnings(self.public_url)]

    @model_validator(mode="after")
    def _in_the_tables_order_by_default(self) -> Self:
        for channel in _channels_of(self.adapters):
            if getattr(self, _order_key(channel), None) == []:
                setattr(self, _order_key(channel), [one.name for one in real_carriers(self.sections, channel)])
        return self


def real_carriers(adapters: Iterable[Adapter], channel: Channel) -> list[Adapter]:
    return [one for one in adapters if channel in one.channels and not one.simulated]


def settings_model(folders: Sequence[str]) -> type[SettingsWithProviders]:
    """A channel with several providers gets a setting such as `sms_providers`."""
    # A field's validator sees only the fields before it, so simulated providers and the orders come last.
    adapters: list[Adapter] = sorted((import_module(one).ADAPTER for one in folders), key=lambda one: one.simulated)
    fields: dict[str, Any] = {}
    for one in adapters:
        fields[one.name] = Annotated[one.section | None, AfterValidator(partial(_usable, one, adapters))], None
    for channel in _channels_of(adapters):
        if len(names := [one.name for one in real_carriers(adapters, channel)]) > 1:
            checks = NoDecode, BeforeValidator(_listed_in_text), AfterValidator(partial(_each_set_up, names))
            fields[_order_key(channel)] = Annotated[list[str], *checks], Field([], validate_default=False)
    model = create_model("Settings", __base__=SettingsWithProviders, **fields)
    model.adapters = tuple(adapters)
    return model


def _channels_of(adapters: Iterable[Adapter]) -> list[Channel]:
    return list(dict.fromkeys(channel for one in adapters for channel in one.channels))


def _order_key(channel: Channel) -> str:
    return f"{channel}_providers"


def _usable(
    adapter: Adapter, adapters: list[Adapter], section: ProviderSection | None, given: ValidationInfo
) -> ProviderSection | None:
    if section and adapter.extra and not find_spec(adapter.extra.module):
        raise ValueError(f"needs a package that is not installed. Run: pip install 'tocsin[{adapter.extra.name}]'")
    real = [one.name for one in adapters if one.reaches_people and given.data.get(one.name)]
    if section and adapter.simulated and real:
        raise ValueError(f"cannot be on together with [{real[0]}]: some messages would be real and some not")
    return section


def _listed_in_text(names: object) -> object:
    """A variable may hold names with commas between them, or a JSON list."""
    return re.findall(r"[^][\s,\"']+", names.lower()) if isinstance(names, str) else names


def _each_set_up(known: list[str], names: list[str], given: ValidationInfo) -> list[str]:
    if not names or len(set(names)) < len(names) or not set(names) <= set(known):
        raise ValueError(f"must name one or more of {', '.join(known[:-1])} and {known[-1]}, each once")
    for name in names:
        if name in given.data and given.data[name] is None:  # a section with errors of its own is not in `data`
            raise ValueError(f"names {name}, but there is no [{name}] section")
    return names


if TYPE_CHECKING:  # a type checker cannot follow a class that is made at run time
    Settings = SettingsWithProviders
else:
    Settings = settings_model(PROVIDERS)


def load_settings(config_file: Path | None = None) -> Settings:
    """Also puts the site's own languages to use, for the rest of the process."""
    load_languages(config_file)
    return read_settings(Settings, config_file)
