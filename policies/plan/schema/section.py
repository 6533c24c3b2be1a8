"""What every section of a plan has in common."""

from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, model_validator

from config.channels import PersonalChannel
from policies.plan.values import ANY_CASE, NO_REPEATS, ONE_OR_MANY, Line

PersonalChannels = Annotated[tuple[Annotated[PersonalChannel, ANY_CASE], ...], ONE_OR_MANY, NO_REPEATS]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _empty_means_left_out(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return {key: item for key, item in value.items() if item != "" or key not in cls.model_fields}


class Labelled(Section):
    label: Line

    @model_validator(mode="before")
    @classmethod
    def _bare_label(cls, value: Any) -> Any:
        return {"label": value} if isinstance(value, str) else value
