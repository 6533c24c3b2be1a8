"""What every HTTP request passes through, whether it is for the API, a webhook or a page."""
