// `node run-pytest.mjs FOLDER`, where the folder holds Pyodide, packages/, project/ and shared/.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")).href);
const python = await loadPyodide({ indexURL: folder });
python.mountNodeFS("/run", folder);
process.exit(
  python.runPython(`
import os, sys
sys.path[:0] = ["/run/project", "/run/packages"]
os.chdir("/run/project")
import numpy, pytest
assert numpy.arange(1).itemsize == 4
int(pytest.main(
    "-q --capture=sys --assert=plain --tb=short -p no:faulthandler -p no:cacheprovider --import-mode=importlib "
    "--noconftest --doctest-modules -W error::RuntimeWarning geometry tests/geometry/reference".split()
))`),
);
