"""Calls through the site's own PBX or SIP trunk."""
