from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from mtsp_dashboard.binding import bound

    kept = st.session_state.setdefault("kept", {"m": 3})
    st.button("Change it elsewhere", on_click=kept.update, kwargs={"m": 7})
    st.number_input("m", step=1, **bound("m", kept["m"], lambda m: kept.update(m=m)))


def test_a_browser_that_lags_does_not_undo_a_change_made_elsewhere():
    app = AppTest.from_function(page, default_timeout=120).run()
    key = app.number_input[0].key
    app.number_input[0].set_value(4).run()
    assert (app.session_state["kept"], app.number_input[0].key) == ({"m": 4}, key)

    lagging = app.number_input[0]
    app.button[0].click().run()
    assert app.number_input[0].value == 7
    app._run(lagging.set_value(4).root.get_widget_states())
    assert (app.session_state["kept"], app.number_input[0].value) == ({"m": 7}, 7)
