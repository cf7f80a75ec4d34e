"""Whose plans a tab lists. On a network, a cookie tells browsers apart."""

import hashlib
import re
import secrets

import streamlit as st

from ..audience import is_shared

_COOKIE, _TOKEN = "mtsp_visitor", "keeping.token"
_SECONDS_KEPT = 400 * 86_400


def visitor() -> str:
    """Empty where only this machine is served. The store holds no cookie, only its hash."""
    return hashlib.sha256(_token().encode()).hexdigest() if is_shared() else ""


def set_cookie() -> None:
    if is_shared():
        cookie = f"{_COOKIE}={_token()}; max-age={_SECONDS_KEPT}; path=/; samesite=lax"
        st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)


def _token() -> str:
    sent = st.context.cookies.get(_COOKIE, "")
    token: str = st.session_state.setdefault(
        _TOKEN, sent if re.fullmatch("[0-9a-f]{32}", sent) else secrets.token_hex(16)
    )
    return token
