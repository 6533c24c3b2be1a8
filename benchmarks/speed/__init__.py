"""How fast Tocsin hands messages over and takes answers, beside a bare loop, Alertmanager and Apprise."""
