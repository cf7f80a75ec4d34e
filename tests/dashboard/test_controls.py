import pytest
from streamlit.testing.v1 import AppTest

from mtsp import InputError
from mtsp.solvers.settings import Settings
from mtsp_dashboard.controls import apply_settings, describe


def controls():
    import streamlit as st

    from mtsp import Problem
    from mtsp_dashboard.controls import apply_settings, choose_settings

    st.session_state["chosen"] = choose_settings(Problem.from_coordinates([(0, 0), (1, 1)]))
    if st.button("Apply"):
        apply_settings(population=20, theta=1, time_limit=3, mutation="move")
        st.rerun()


def test_the_controls_start_at_the_defaults_and_take_applied_settings():
    app = AppTest.from_function(controls, default_timeout=120).run()
    csa = Settings(algorithm="csa").replace(algorithm="auto")
    assert Settings(**app.session_state["chosen"]) == csa
    assert "Auto picks **CSA**" in app.caption[0].value
    app.number_input(key="setting-seed").set_value(7)
    app.button[0].click().run()
    expected = csa.replace(population=20, theta=1, time_limit=3, mutation="move", seed=7)
    assert Settings(**app.session_state["chosen"]) == expected
    assert not app.warning


def test_senseless_settings_are_not_applied():
    with pytest.raises(InputError, match="theta"):
        apply_settings(theta=1.5)


def test_a_label_names_what_differs_from_the_default():
    assert describe(Settings(algorithm="csa", neighbours=8, seed=3)) == "CSA p=50 θ=0.2 neighbours 8 seed 3"
    assert describe(Settings(algorithm="hybrid")) == "Hybrid"
