"""The paper's definitions, theorems, notes and examples, in its order and in our words.

tests/engine/paper checks each counterexample.
"""

from dataclasses import dataclass
from enum import StrEnum

from engine.paper import finders
from engine.paper.finders import Finder, by_hand, cycle, end_of, first
from engine.paper.remarks import from_zero
from engine.paper.small_examples import EXAMPLE1
from engine.phases import Phase
from engine.trace.details import Cut, Layer, Refusal, TreeKind
from engine.trace.kinds import Kind


class Standing(StrEnum):
    DEFINITION = "definition"
    HOLDS = "holds"
    FALSE = "false"
    UNPROVEN = "unproven"


@dataclass(frozen=True)
class PaperItem:
    """`find` looks in the open run, and failing that in the `sample`.

    An example or a counterexample `needs_sample`. `weights` are for Theorem 1's partial sums.
    """

    title: str
    standing: Standing
    statement: str
    comment: str = ""
    find: Finder | None = None
    sample: str = "example4"
    needs_sample: bool = False
    weights: str = ""


_DEFINITION, _HOLDS, _FALSE, _UNPROVEN = Standing
_SIGMA = first(Kind.MATCHING_CHOSEN, view="reduced")
_FOUR_DOUBLED = by_hand(from_zero((1, 4, 6, 7, 5, 8, 2, 3)))
_OUTSIDE = (
    "With σ = (1 2)(3 4)(5 6)(7 8), the tour 1 3 2 4 5 7 6 8 is the one cycle (1 4 6 7 5 8 2 3), "
    "which doubles four pairs. Of the 2,520 tours on 8 points, 504 have a cycle of neither class."
)

# fmt: off
ITEMS = (
    PaperItem(
        "Odd n", _FALSE, "An odd problem can be made even by adding a point with constant costs.",
        "That finds the cheapest path, whatever the constant. Here it is 0, and the run's tour of "
        "4 is the path C A B D E. Without the dummy that closes to 13, since M[5,3] = 9, but the "
        "tour A C B D E costs 7. Tourscope gives one point a twin instead.",
        end_of(Phase.EXHAUSTIVE), "dummy-point", needs_sample=True,
    ),
    PaperItem(
        "Asymmetric costs", _HOLDS,
        "Jonker and Volgenant's doubling turns an asymmetric problem into a symmetric one.",
        "A tour arrives at each point, and leaves from its twin.", finders.twins, "one-way",
    ),
    PaperItem(
        "Derangement", _DEFINITION,
        "A derangement gives each point another as its successor, and so falls into circuits. A "
        "tour is a single circuit through all points.",
        find=first(Kind.CYCLE_APPLIED), sample="example3",
    ),
    PaperItem(
        "Matching and σ⁻¹M⁻", _DEFINITION,
        "A perfect matching σ pairs all points off. The arc (a b) of σ⁻¹M⁻ is what it costs a to "
        "take b's partner in place of its own.", find=_SIGMA,
    ),
    PaperItem(
        "Acceptable cycle", _DEFINITION,
        "A path or cycle of σ⁻¹M⁻ is acceptable if it touches no pair of σ twice.",
        find=cycle(Layer.ACCEPTABLE),
    ),
    PaperItem(
        "Unlinked cycle", _DEFINITION,
        "A 2-circuit cycle that touches one pair twice. Its two odd circuits share no edge.",
        find=cycle(Layer.UNLINKED),
    ),
    PaperItem(
        "Linked cycle", _DEFINITION,
        "A 2-circuit cycle that touches two interlaced pairs twice. Its circuits share an edge.",
        find=cycle(Layer.LINKED),
    ),
    PaperItem(
        "Theorem 1", _HOLDS,
        "A cycle of value 0 or less has a determining vertex: a start from which no partial sum is "
        "positive.", "Start just after the running sum peaks. Why plots the sums of any cycle.",
        cycle(), "example3",
    ),
    PaperItem(
        "Corollary 1 to 1", _FALSE,
        "For any N, a cycle of value N or less has a start from which no partial sum is above N.",
        "It holds for N ≥ 0, which is all that the search needs. For N = −2, the cycle below has a "
        "partial sum of −1 from either start.", weights="-1 -1",
    ),
    PaperItem(
        "Corollary 2 to 1", _HOLDS,
        "A positive cycle has a start from which no partial sum is negative.",
        "It is Theorem 1 with the signs turned. The search makes no use of it.",
        weights="-4 6 -1 3",
    ),
    PaperItem(
        "Example 1", _HOLDS, "Of the paper's 25 weights, number 18 is a determining vertex.",
        "Type any others below. The plot has the sum on reaching each, and ▲ marks the "
        "determining vertices.", weights=EXAMPLE1,
    ),
    PaperItem(
        "Theorem 1.2", _HOLDS,
        "Without negative cycles, one pass of Floyd–Warshall's pivots finds every shortest path.",
        "The paper's search differs: it adds one arc at a time and refuses some, so it takes "
        "several passes and can miss a path.", first(Kind.PIVOT_STARTED, view="w"),
    ),
    PaperItem(
        "Example 2", _HOLDS, "A pivot j replaces d(i,k) whenever going through j is shorter.",
        "The paper does not say what the table after this example counts, so that is not shown.",
        first(Kind.ENTRY_UPDATED, view="w"),
    ),
    PaperItem(
        "Theorem 3", _HOLDS, "Adding one number to all of a row keeps its order.",
        "So MIN(M) ranks the arcs of every reduced matrix, and is sorted only once.",
        first(Kind.TRIAL_STARTED, view="min"), "example3",
    ),
    PaperItem(
        "Theorem 4", _HOLDS,
        "A cycle with one point on each circuit of a derangement joins them all into a tour.",
        "This is the ring patch.", finders.ring, "example4-patch",
    ),
    PaperItem(
        "Theorem 5", _HOLDS,
        "Against one of its own halves, a tour is a single acceptable cycle through all the pairs.",
        find=finders.whole_tour,
    ),
    PaperItem(
        "Theorem 6", _HOLDS, "If n is even and there is a tour, there is a perfect matching.",
        "Every second edge of the tour is one.", _SIGMA,
    ),
    PaperItem(
        "Theorem 7", _HOLDS,
        "An acceptable cycle has a companion through its points' partners, and the two give a "
        "perfect matching. If it touches every pair, its circuit is a tour.",
        "Why names the companion of any cycle.", cycle(Layer.ACCEPTABLE),
    ),
    PaperItem(
        "Corollary 1 to 7", _HOLDS, "An acceptable cycle of m points gives a circuit of 2m edges.",
        find=cycle(Layer.ACCEPTABLE),
    ),
    PaperItem(
        "Note 1 to 7", _FALSE,
        "The derangement that the modified Floyd–Warshall search leaves is a lower bound.",
        "The cheapest derangement is one, but as the introduction allows, Phase 2 need not reach "
        "it. On Example 3, whose optimum is 165, it stops at 180 after the corrected Phase 1. "
        "After "
        "the paper's own it reaches 152.", end_of(Phase.PHASE2), "example3", needs_sample=True,
    ),
    PaperItem(
        "Theorem 8", _HOLDS, "Each acceptable cycle turns σ into one other perfect matching.",
        "Exchange and refine are built on it.", finders.lowered_matching, "exhaustive",
    ),
    PaperItem(
        "Theorem 9", _HOLDS,
        "A matching is the cheapest exactly when σ⁻¹M⁻ has no negative acceptable cycle.",
        "The table search can miss such a cycle, so finding none proves nothing.",
        finders.lowered_matching, "exhaustive",
    ),
    PaperItem(
        "Theorem 10", _FALSE,
        "Acceptable cycles give even circuits, and 2-circuit cycles two odd ones. Every cycle of a "
        "tour is of one of these classes.", f"The first part holds. {_OUTSIDE}",
        _FOUR_DOUBLED, "eight-points", needs_sample=True,
    ),
    PaperItem(
        "Note to 10", _FALSE, "A cycle of a tour that is not acceptable is a 2-circuit cycle.",
        _OUTSIDE, _FOUR_DOUBLED, "eight-points", needs_sample=True,
    ),
    PaperItem(
        "Theorem 11, first", _FALSE,
        "Against the cheapest matching, any better tour is made of acceptable and 2-circuit "
        "cycles, whose circuits link into a tree.",
        f"{_OUTSIDE} In the counterexample that σ is the cheapest, and the tour is a better one.",
        _FOUR_DOUBLED, "eight-points", needs_sample=True,
    ),
    PaperItem(
        "Theorem 11, second", _FALSE,
        "Cycles give a better tour exactly when they link into a tree, have n/2 + 3t + a − 1 "
        "points, and add up to less than |T|.",
        "The tree and the count do give a tour, but a better one needs less than |T| − |σ|. Here "
        "two cycles add up to 58, which is below 68, and give a tour of 114.",
        by_hand(from_zero((14, 3, 4, 8, 10, 17, 5, 9, 15), (1, 13))), needs_sample=True,
    ),
    PaperItem(
        "Corollary 1 to 11", _HOLDS,
        "Take some cycles from such a tour, and the rest have fewer points than the formula asks.",
        "The tree gives the count at each node.", finders.patched_cycles,
    ),
    PaperItem(
        "Theorem 12", _FALSE,
        "An acceptable cycle through all the pairs gives a better tour if its value is below |T|.",
        "It holds with |T| − |σ|. T₁'s own cycle has the value 12, which is below 68, and gives T₁ "
        "again. The paper states it for T⁻¹M⁻, which has no pairs, so we read that as σ⁻¹M⁻.",
        finders.whole_tour, needs_sample=True,
    ),
    PaperItem(
        "Theorem 13", _UNPROVEN,
        "Given all cheap matchings in polynomial time, the optimum follows in polynomial time.",
        "The route is sound, and exhaustive mode takes it. But each matching needs its cheapest "
        "cycle through all pairs. That is itself a travelling salesman problem, and no proof is "
        "given that it is quick.", first(Kind.TREE_STARTED, TreeKind.EXHAUSTIVE, "tree"),
        "exhaustive",
    ),
    PaperItem(
        "Theorem 14", _FALSE,
        "Whatever σ is, each cycle that leads from it to a tour is acceptable or 2-circuit.",
        _OUTSIDE, _FOUR_DOUBLED, "eight-points", needs_sample=True,
    ),
    PaperItem(
        "Note to 14", _UNPROVEN,
        "Rooted trees from the cycles already found can recover all those that the tables lose.",
        "There is nothing to show: the paper only sketches this search, and Tourscope does not run "
        "it. Example 4 lists some cycles that were lost.",
    ),
    PaperItem(
        "Example 3", _HOLDS, "Phase 1's trials take a derangement from 966 down to 157.",
        "It has one slip that matters. In round 3, (13 15 17 1) is −53 and not −62, so another "
        "cycle should win. This run takes the paper's choice there. F8 goes through its bookmarks.",
        first(Kind.TRIAL_STARTED, view="min"), "example3-paper", needs_sample=True,
    ),
    PaperItem(
        "Example 4", _HOLDS,
        "A derangement of 56 is patched into a tour of 68, and Phase 3 lowers that to 54.",
        "The result is right, and optimal for the lower triangle of its matrix. The printed matrix "
        "is not symmetric, and its figures mix the two triangles. F8 goes through the bookmarks.",
        first(Kind.PHASE_STARTED), needs_sample=True,
    ),
    PaperItem(
        "Theorem 15", _UNPROVEN,
        "Of two branches through the same circuits to the same point, the one whose deleted arcs "
        "there are no dearer is enough to go on with.",
        "Its proof does not weigh the rest of the branches. The ring patch uses what does hold: of "
        "two with the same start, end and circuits, the cheaper stays cheaper.",
        first(Kind.BRANCH_CUT, Cut.DOMINATED, "tree"),
        "example4-patch",
    ),
    PaperItem(
        "Note on long paths", _HOLDS, "A path need only try the pairs that it has not touched.",
        "Tourscope tries the others too, to show why they are refused.",
        first(Kind.ARC_NOT_ALLOWED, Refusal.PARTNER, "w"),
    ),
    PaperItem("Note on σ₁", _HOLDS, "σ₁ is simply the cheaper half of T₁'s edges.", find=_SIGMA),
    PaperItem(
        "Theorem 16", _FALSE,
        "With N pairs still untouched, the acceptable, unlinked and linked cycles yet to come have "
        "a + u + 2l ≤ N.",
        "We read N as its proof does; the statement's own N is another count. It holds while the "
        "circuits so far hang together, but each further part needs a link that may touch no new "
        "pair. Here (1 3 2 5 7) leaves N = 0, and typing 4 6 in Cycles completes the tour.",
        by_hand(from_zero((1, 3, 2, 5, 7))), "eight-points", needs_sample=True,
    ),
    PaperItem(
        "Note 1 to 16", _HOLDS,
        "An unlinked cycle's two circuits are in a tour only if other cycles link them.",
        find=cycle(Layer.UNLINKED),
    ),
    PaperItem(
        "Note 2 to 16", _HOLDS, "The best tour so far bounds all further patching.",
        find=first(Kind.BRANCH_CUT, Cut.BOUND, "tree"),
    ),
    PaperItem(
        "Note 3 to 16", _HOLDS,
        "Cycles that touch every pair but miss the formula give a derangement, which may patch "
        "into a better tour.", "Now and then that derangement is a tour already.",
        first(Kind.BRANCH_CUT, Cut.FALLS_APART, "tree"),
    ),
    PaperItem(
        "Note 4 to 16", _HOLDS,
        "Walking back through P can go astray, once an entry on the way has been replaced.",
        "So each of our entries keeps its own path.", finders.replaced_entry,
    ),
    PaperItem(
        "Note on forests", _UNPROVEN,
        "If a tour exists, linking circuits rather than whole cycles always reaches one.",
        "There is nothing to show: no method is given, and the tables need not hold the cycles "
        "that it would take.",
    ),
)
# fmt: on
