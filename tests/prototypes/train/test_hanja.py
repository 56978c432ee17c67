import lzma

import pytest

from prototypes.loaders.hanja import load_hanja_table, unpack
from prototypes.train import hanja

SOURCE = """\
# The licence
역사:驛舍:
역사:歷史:
역사:轢死:
역사가:歷史家:
역사책:歷史책:
역사박물관:歷史博物館:
사:史:역사 사, 사관 사
사:𠀀:
역:\uf98c:지낼 력
"""


@pytest.mark.training
def test_the_table_ranks_by_compounds_and_keeps_the_licence(tmp_path):
    (tmp_path / hanja.SOURCE).parent.mkdir(parents=True)
    (tmp_path / hanja.SOURCE).write_bytes(lzma.compress(SOURCE.encode()))
    hanja.main([str(tmp_path), "--output", str(tmp_path / "table")])
    packed = (tmp_path / "table").read_bytes()
    table = unpack(packed)
    assert table.spellings("역사") == ["歷史", "驛舍", "轢死"]
    assert table.spellings("사") == ["史"] and table.gloss("歷史") == "지낼 력, 역사 사"
    assert table.spellings("역사책") == table.spellings("역사박물관") == []
    assert "# The licence" in lzma.decompress(packed).decode()


def test_the_shipped_table_offers_the_longest_word_first():
    table = load_hanja_table()
    assert next(table.conversions("이 대한민국은", 4)) == (2, "大韓民國")
    assert next(table.conversions("역사를", 0)) == (0, "歷史")
    assert list(table.conversions("a 를", 0)) == []
