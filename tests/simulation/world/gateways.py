"""A gateway, as it last announced itself."""

from dataclasses import dataclass


@dataclass
class Gateway:
    kinds: list[str]
    drills: bool
    online: bool = True
    trouble: str | None = None
    since: float = 0

    @property
    def works(self):
        return self.online and not self.trouble

    @property
    def announcement(self):
        return {"online": self.online, "kinds": self.kinds, "drills": self.drills, "trouble": self.trouble}
