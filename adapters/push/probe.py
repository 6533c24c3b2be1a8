"""Asks a push service whether it is there, without sending anything to anyone."""

import requests
from apprise import NotifyBase

from adapters.push.outcomes import connection_failure, http_failure
from adapters.push.services import GOTIFY, NTFY, PUSHOVER, Service
from config.sentences import Words

PUSHOVER_QUOTA = "https://api.pushover.net/1/apps/limits.json"


def trouble_with(service: Service, target: NotifyBase) -> Words | None:
    """Uses requests, as Apprise does, so that the same proxy and certificates apply. Other services are not asked."""
    token = getattr(target, "token", None)
    server = f"{'https' if target.secure else 'http'}://{target.host}{f':{target.port}' if target.port else ''}"
    headers, query, login = None, None, None
    if service is NTFY:  # it checks a login on every path
        url = f"{server}/v1/health"
        headers, login = ({"Authorization": f"Bearer {token}"}, None) if token else (None, target.request_auth)
    elif service is GOTIFY:
        url = f"{server}{target.fullpath or '/'}health"
    elif service is PUSHOVER:
        url, query = PUSHOVER_QUOTA, {"token": token}
    else:
        return None
    try:
        answer = requests.get(
            url,
            params=query,
            headers=headers,
            auth=login,
            verify=target.verify_certificate,
            timeout=target.request_timeout,
            allow_redirects=False,
        )
    except requests.RequestException as error:
        return connection_failure(str(error)).reason
    return None if answer.status_code == 200 else http_failure(answer.status_code, answer.text).reason
