"""The pages for signing in and for looking after the site: plans, roster, readiness and providers."""
