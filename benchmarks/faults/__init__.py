"""The fault campaign: real daemons, struck during call-outs. `docs/delivery.md` has the method and the figures."""
