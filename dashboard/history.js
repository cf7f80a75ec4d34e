// One step of Back for each thing that the user did. Streamlit adds one for a page, and another for its query.
if (!window.hasOneStepPerAction) {
  window.hasOneStepPerAction = true;
  let hasActed = false;
  for (const kind of ["pointerdown", "keydown", "change", "drop"]) addEventListener(kind, () => (hasActed = true), true);
  history.pushState = (...entry) => {
    History.prototype[hasActed ? "pushState" : "replaceState"].apply(history, entry);
    hasActed = false;
  };
}
