// The two calls by which JupyterLab loads an extension. Written by hand, they spare the lab a build step.
(() => {
  const address = document.currentScript.src;
  const beside = (name) => new URL(name, address).href;
  const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const isRise = config.frontendUrl?.endsWith("/rise/");
  // Naming a file to `actuarial-lab lecture`, which alone gives RISE this path, is asking for it to run.
  const isLecture = isRise && config.extraLabextensionsPath?.some((path) => path.includes("actuarial_lab"));
  let sharedModules;

  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: beside("lab.css") }));

  async function shared(name) {
    const [newest] = Object.values(sharedModules[name]).slice(-1);
    return (await newest.get())();
  }

  async function plugin() {
    if (!isRise) return (await import(beside("plugin.js"))).plugin(shared);
    if (!isLecture) return { activate() {} };
    const { start } = await import(beside("slides.js"));
    return { activate: (app) => void start(app) };
  }

  (window._JUPYTERLAB ??= {})["actuarial-lab"] = {
    init(modules) {
      sharedModules = modules;
      if (!isLecture) return;
      // ipywidgets will not load without JupyterLab's console, which RISE leaves out. It only needs the name.
      const standIn = { IConsoleTracker: { name: "no console" } };
      modules["@jupyterlab/console"] ??= { "4.99.0": { get: async () => () => standIn, from: "actuarial-lab" } };
    },
    async get() {
      const made = { id: "actuarial-lab:plugin", autoStart: true, ...(await plugin()) };
      return () => made;
    },
  };
})();
