"""Whose plans a tab lists. On a network, a cookie tells browsers apart."""

import hashlib
import re
import secrets
from collections.abc import Mapping

import streamlit as st
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware, RequestResponseEndpoint
from starlette.requests import Request
from starlette.responses import Response

from ..audience import is_shared

_COOKIE, _SECONDS_KEPT = "mtsp_visitor", 400 * 86_400


def visitor() -> str:
    """Empty where only this machine is served. The store holds no cookie, only its hash."""
    if not is_shared():
        return ""
    token = st.session_state.setdefault("keeping.token", _token_in(st.context.cookies))
    return hashlib.sha256(token.encode()).hexdigest()


def _token_in(cookies: Mapping[str, str]) -> str:
    sent = cookies.get(_COOKIE, "")
    return sent if re.fullmatch("[0-9a-f]{32}", sent) else secrets.token_hex(16)


async def _renew_cookie(request: Request, respond: RequestResponseEndpoint) -> Response:
    """With each load of a page. Safari would drop after a week a cookie that a script had set."""
    response = await respond(request)
    if is_shared() and request.method == "GET" and "text/html" in request.headers.get("accept", ""):
        response.set_cookie(_COOKIE, _token_in(request.cookies), _SECONDS_KEPT, httponly=True)
        response.headers["Cache-Control"] = "private, no-cache"  # Or a proxy might hand it to others.
    return response


VISITOR_COOKIE = Middleware(BaseHTTPMiddleware, dispatch=_renew_cookie)
