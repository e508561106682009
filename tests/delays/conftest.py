from tests.outputs.conftest import folder, plan, result, run, written

__all__ = ["folder", "plan", "result", "run", "written"]
