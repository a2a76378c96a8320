"""Writes the MAT-files beside it with SciPy, as a writer that shares nothing with our reader. The tests do not run it."""
from pathlib import Path
import numpy as np
from scipy import io, sparse

case = {
    "version": "2",
    "baseMVA": 50.0,
    "bus": np.array([
        [1, 3, 0, 0, 0, 0, 1, 1.02, 0, 110, 1, 1.1, 0.9],
        [2, 2, 20, 5, 0, 4, 1, 1, 0, 110, 1, 1.1, 0.9],
        [7, 1, 90.5, 30, 0, 0, 1, 1, 0, 110, 1, 1.05, 0.95],
    ]),
    "gen": np.array([[1, 0, 0, np.inf, -np.inf, 1.02, 100, 1, 200, 0], [2, 40, 0, 50, -50, 1.01, 100, 1, 80, 10]]),
    "branch": np.array([
        [1, 2, 0.01, 0.1, 0.02, 0, 0, 0, 0, 0, 1, -360, 360],
        [1, 7, 0.02, 0.12, 0, 60, 70, 80, 0.98, 2, 1, -30, 30],
        [2, 7, 0.01, 0.08, 0, 0, 0, 0, 0, 0, 1, -360, 360],
    ]),
    "gencost": np.array([[2, 0, 0, 2, 20, -3], [2, 150, 0, 2, 35, 0]], dtype=np.int16),
    "bus_name": np.array([["Åby"], ["東"], ["South"]], dtype=object),
}
unread = {"A": sparse.csc_matrix(np.eye(2, 10)), "V": np.array([[1j], [2]]), "order": {"state": "e", "bus": {}}}
here = Path(__file__).parent
io.savemat(here / "compressed.mat", {"note": "winter", "mpc": case | unread}, do_compression=True)
io.savemat(here / "struct.mat", {"grid": case})
io.savemat(here / "variables.mat", case | {"bus_name": np.array(["Åby", "東", "South"])})
