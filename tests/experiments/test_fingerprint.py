import hashlib
import struct

import nifsp_rs as nf
from nifsp_rs._experiments.fingerprint import fingerprint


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
