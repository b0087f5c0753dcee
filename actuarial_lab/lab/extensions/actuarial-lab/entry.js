// The two calls by which JupyterLab loads an extension. Written by hand, they spare the lab a build step.
(() => {
  const address = document.currentScript.src;
  const beside = (name) => new URL(name, address).href;
  const isLecture = /\/rise\//.test(location.pathname) && !/\/tree\//.test(location.pathname);
  let sharedModules;

  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: beside("lab.css") }));

  async function shared(name) {
    const [newest] = Object.values(sharedModules[name]).slice(-1);
    return (await newest.get())();
  }

  async function plugin() {
    if (!isLecture) return (await import(beside("plugin.js"))).plugin(shared);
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
