from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from mtsp_dashboard.binding import bound, ending_with_a_receipt

    kept = st.session_state.setdefault("kept", {"m": 3})
    st.button("Change it elsewhere", on_click=kept.update, kwargs={"m": 7})
    with ending_with_a_receipt(st.container()):
        st.number_input("m", step=1, **bound("m", kept["m"], lambda m: kept.update(m=m)))


def test_a_browser_that_lags_does_not_undo_a_change_made_elsewhere():
    app = AppTest.from_function(page, default_timeout=120).run()
    app.number_input(key="m").set_value(4).run()
    app.button[0].click().run()
    assert app.number_input(key="m").value == 7

    app.number_input(key="binding.receipt").set_value(0)
    app.number_input(key="m").set_value(4).run()
    assert (app.session_state["kept"], app.number_input(key="m").value) == ({"m": 7}, 7)

    app.number_input(key="m").set_value(4).run()  # Now it has seen the 7.
    assert app.session_state["kept"] == {"m": 4}
