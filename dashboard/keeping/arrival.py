"""A plan arrives by the page's address, or as a file."""

from collections.abc import Callable

import streamlit as st

from mtsp import InputError
from mtsp.io.plans import store
from mtsp.io.plans.file import open_plan
from mtsp.io.plans.plan import SavedPlan
from mtsp.io.read.options import File

from ..text import message
from .keeper import Keeper
from .visitor import visitor

PARAMETER = "plan"
_IMPORTED = "keeping.imported"


def tab_keeper(page: str) -> Keeper:
    if f"keeping.{page}" not in st.session_state:
        st.session_state[f"keeping.{page}"] = Keeper(visitor())
    keeper: Keeper = st.session_state[f"keeping.{page}"]
    return keeper


def import_plan(file: File) -> None:
    st.session_state[_IMPORTED] = file


def is_importing() -> bool:
    return st.session_state.get(_IMPORTED) is not None


def take_arrival(page: str, restore: Callable[[SavedPlan], None]) -> bool:
    """Before any widget is drawn. Says whether a kept plan was opened. Each opens on its own page."""
    keeper, wanted = tab_keeper(page), st.query_params.get(PARAMETER)
    imported, seen = st.session_state.get(_IMPORTED), f"keeping.{page}.address"
    try:
        if imported:
            plan = open_plan(imported)
            if plan.page != page:
                st.switch_page(f"views/{plan.page}.py")
            keeper.save()
            keeper.begin()
            restore(plan)
            keeper.work = lambda: plan
            keeper.save()
        # The address lags behind a plan that has just become a copy.
        elif wanted and wanted != st.session_state.get(seen):
            if (home := store.page_of(wanted)) != page:
                st.switch_page(f"views/{home}.py", query_params={PARAMETER: wanted})
            keeper.open(wanted, restore)
        else:
            return False
        is_kept = keeper.listing is not None
    except InputError as error:
        keeper.news.append(error.message)
        is_kept = False
    # Only now: a click may cut a run of the script short, and the next one must then begin again.
    st.session_state.update({_IMPORTED: None, seen: wanted})
    return is_kept


def keep(
    page: str, work: Callable[[], SavedPlan | None], is_running: Callable[[], bool], *, as_it_was: bool
) -> None:
    """Save the work unless it is `as_it_was` opened, put its id into the address, and tell any news."""
    keeper = tab_keeper(page)
    keeper.work = work
    if as_it_was and (now := work()):
        keeper.accept(now)
    keeper.save()
    keeper.follow(is_running)
    plan = st.session_state[f"keeping.{page}.address"] = keeper.listing and keeper.listing.id
    if plan and st.query_params.get(PARAMETER) != plan:
        st.query_params.from_dict({PARAMETER: plan})
    elif not plan and PARAMETER in st.query_params:
        del st.query_params[PARAMETER]
    if keeper.failure:
        advice = "Your work is still on screen, and **Plans** saves it as a file."
        st.error(f"**Not saved.** {message(keeper.failure)} {advice}", icon=":material/save:")
    for number, news in enumerate(keeper.news):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(message(news), icon=":material/warning:")
            st.button("OK", f"keeping-read-{number}", on_click=keeper.news.remove, args=[news])
