"""What all pages share: rendering, the banner of site alarms, and the page for a refusal."""
