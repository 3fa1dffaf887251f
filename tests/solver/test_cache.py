import shutil

from trbot.solver import compile_solver, is_compiled
from trbot.solver.kernel import jit
from trbot.solver.kernel.anneal import advance


def load(cache):
    return cache.load_overload(advance.signatures[0], advance.targetctx)


def test_the_machine_code_is_kept_and_a_damaged_copy_is_set_aside(tmp_path, monkeypatch):
    compile_solver()
    assert is_compiled()
    copy = shutil.copytree(jit._code_folder(), tmp_path / jit._code_folder().name)
    monkeypatch.setattr(jit, "_code_folder", lambda: copy)
    assert load(jit._Cache(advance.py_func)) is not None
    for file in copy.glob("*.nbc"):
        file.write_bytes(file.read_bytes()[:999])
    assert load(jit._Cache(advance.py_func)) is None


def test_a_change_in_any_kernel_file_gets_a_new_folder(tmp_path, monkeypatch):
    sources = shutil.copytree(jit.Path(jit.__file__).parent, tmp_path / "kernel")
    monkeypatch.setattr(jit, "__file__", str(sources / "jit.py"))
    before = jit._code_folder.__wrapped__()
    with (sources / "timing.py").open("a") as file:
        file.write("\n")
    assert jit._code_folder.__wrapped__() != before
