"""The scalar types of a plan."""

from datetime import time
from typing import Literal

from config.languages import Language

Id = str
Ids = tuple[str, ...]
Texts = tuple[str, ...]
Duration = float
ClockTime = time
Need = int | Literal["all"]
Position = tuple[float, float]
LanguageCode = Language
TimeZone = str
