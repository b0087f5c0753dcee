// JupyterLab clips each character of a formula, which leaves a mere speck of the bar in an annuity symbol.
(() => {
  function activate() {
    const style = document.createElement("style");
    style.textContent = "mjx-stretchy-h > mjx-ext > mjx-c { overflow: visible !important; }";
    document.head.append(style);
  }

  const plugin = { id: "formulas:plugin", autoStart: true, activate };
  (window._JUPYTERLAB ??= {}).formulas = { get: async () => () => plugin, init() {} };
})();
