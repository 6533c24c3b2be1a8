"""The loaded plans, their rehearsals and their readiness."""
