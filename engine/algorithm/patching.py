"""From the derangement to the first tour."""

from engine.algorithm.context import Context
from engine.algorithm.pairwise import patch_pairwise
from engine.algorithm.ring import patch_ring
from engine.terms.permutations import circuits_of


def run_patching(context: Context) -> None:
    """Try the ring and the pairwise patch, and keep the cheaper tour."""
    started = context.start_round()
    if len(circuits_of(context.current)) == 1:
        context.offer_tour(context.current, started)
        return
    patched = [patch_ring(context, started), patch_pairwise(context, started)]
    context.offer_tour(*min(patched, key=lambda found: context.matrix.total(found[0])))
