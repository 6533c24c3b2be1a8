"""The console's gettext catalogues."""
