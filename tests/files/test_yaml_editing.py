import pytest
import yaml

from thermocorr.files.yaml_editing import as_document, set_scalars


@pytest.mark.parametrize(
    "text",
    [
        "a: {x: 1, own: 2}\nb: {x: 1}\n",
        "a: &all {x: 1, own: 2}\nb: *all\n",
        "b: &all {x: 1}\na: {<<: *all, own: 2}\n",
        "a:\n  <<: &shared {x: 1}\n  own: 2\nb:\n  <<: *shared\n",
        "a: {x: &one 1}\nb: [*one, *one]\n",
        "a:\n  own: é  # ü\n  x:\nb: 3\n",
        "a:\n  own: 2\n",
    ],
)
def test_one_value_changes_and_nothing_else(text):
    expected = yaml.safe_load(text)
    expected["a"] = expected["a"] | {"x": 5}
    assert yaml.safe_load(set_scalars(text, {("a", "x"): "5"})) == expected


def test_a_written_document_reads_back():
    tree = {"name": "a: b # c", "list": [{"k": [1.5, "null", None]}, "*x"], "map": {"- k": {}}, "none": []}
    assert yaml.safe_load(as_document(tree)) == tree
