import hashlib
import struct

import nifsp_rs as nf
from nifsp_rs._experiments.fingerprint import fingerprint
from nifsp_rs._model.goal import Goal


def test_the_stored_digest_never_changes():
    shop = nf.Instance([[1, 2], [3, 4]], no_idle=[True, False])
    spelled = b"2 10 <i8\n" + struct.pack("<4q", 1, 2, 3, 4)
    assert fingerprint(shop) == hashlib.sha256(spelled).hexdigest()[:32]


def test_it_follows_the_problem_and_not_its_labels():
    shop = nf.Instance([[0, 2], [3, 4]])
    same = nf.Instance([[-0.0, 2], [3, 4]], job_names=["a", "b"], name="other")
    assert fingerprint(same) == fingerprint(shop)
    others = [[[0, 2, 3, 4]], [[0, 2], [3, 4.5]], [[3, 4], [0, 2]]]
    shops = [shop, shop.replace(no_idle=False), *map(nf.Instance, others)]
    assert len(set(map(fingerprint, shops))) == len(shops)


def test_it_follows_an_order_book_only_as_far_as_that_counts():
    shop = nf.Instance([[1, 2], [3, 4], [5, 6]])
    book = shop.replace(due=[5, None, -2], families=["red", "blue", "red"])
    flushed = book.replace(changeovers={"M2": [[0, 7], [3, 0]]})
    assert fingerprint(book) == fingerprint(shop)
    assert fingerprint(book, Goal("flowtime")) == fingerprint(shop, Goal("flowtime"))
    renumbered = flushed.replace(families=[1, 0, 1], changeovers={"M2": [[0, 3], [7, 0]]})
    assert fingerprint(renumbered) == fingerprint(flushed)
    problems = [
        (shop,),
        (shop, Goal("flowtime")),
        (shop, Goal(first=(1,))),
        (shop, Goal(last=(1,))),
        (book, Goal("tardiness")),
        (book.replace(due=[5, None, 2]), Goal("tardiness")),
        (flushed,),
        (flushed.replace(families=["red", "blue", "blue"]),),
        (book.replace(changeovers={"M1": [[0, 7], [3, 0]]}),),
        (book.replace(changeovers={"M2": [[0, 3], [7, 0]]}),),
    ]
    assert len({fingerprint(*each) for each in problems}) == len(problems)
