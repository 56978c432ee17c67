import numpy as np

from recognizer.scan.recognition.augmentation import best_segmentation, pool
from recognizer.scan.recognition.ctc import Segments
from recognizer.scan.recognition.decode import Slot
from recognizer.scan.results import Guess


def view(*spans, share=0.5):
    graphemes = np.tile(np.float32([share, 1 - share]), (len(spans), 1))
    nothing = np.zeros(len(spans), np.float32)
    return Segments(np.float32(spans).reshape(-1, 2), nothing, nothing, (graphemes,))


def chosen(texts, chains, liked="", spaced=None):
    slots = [Slot(0, 0, (Guess(text, 1.0),)) for text in texts]

    def cost(before, slots):
        return -5 * (liked in before + "".join(slot.text for slot in slots))

    spaced = spaced or [[0] * len(chain) for chain in chains]
    return "".join(slot.text for slot in best_segmentation(slots, chains, spaced, cost))


def test_what_stands_in_one_place_is_pooled():
    whole, split = view((0, 30), (30, 60), share=0.9), view((2, 30), (30, 44), (44, 60), share=0.1)
    segments, chains = pool([whole, split, view()])
    assert chains == [[0, 1], [0, 2, 3], []]
    assert segments.edges.tolist() == [[1, 30], [30, 60], [30, 44], [44, 60]]
    assert np.allclose(segments.graphemes[0][:, 0], [0.5, 0.9, 0.1, 0.1])


def test_views_that_see_nothing_give_nothing():
    segments, chains = pool([view(), view()])
    assert (len(segments.edges), chosen("", chains)) == (0, "")


def test_most_views_win_unless_another_reads_better():
    chains = [[0, 1, 2, 3], [0, 1, 2, 3], [0, 4, 3]]
    assert chosen("학71교기", chains) == "학71교"
    assert chosen("학71교기", chains, liked="학기교") == "학기교"


def test_what_only_one_view_saw_is_dropped():
    assert chosen("산.", [[0, 1], [0], [0]]) == "산"


def test_views_share_their_doubt_about_a_space():
    assert chosen("산들", [[0, 1]] * 3, spaced=[[0.4, 0], [0.9, 0], [0.4, 0]]) == "산 들"
    assert chosen("산들", [[0, 1]] * 3, spaced=[[0.6, 0], [0.1, 0], [0.6, 0]]) == "산들"
