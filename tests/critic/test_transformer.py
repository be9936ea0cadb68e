import numpy as np
import pytest
from safetensors.numpy import save_file
from scipy.special import erf, softmax

from lsys_gen.critic.appeal import LAYERS, Regression
from lsys_gen.critic.model import weights_in
from lsys_gen.critic.transformer import PIXELS, Transformer, _resampled
from tests.critic.helpers import PATCH, WIDTH, random_weights


def plain_layers(weights, picture):
    """The paper's own steps, on a colour picture, a patch and a head at a time."""

    def dense(tokens, name):
        return tokens @ weights[f"{name}.weight"].T + weights[f"{name}.bias"]

    def norm(tokens, name):
        scaled = [(one - one.mean()) / np.sqrt(one.var() + 1e-6) for one in tokens]
        return scaled * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    colours = [(picture / 255 - m) / s for m, s in ((0.485, 0.229), (0.456, 0.224), (0.406, 0.225))]
    filters, bias = (weights[f"embeddings.patch_embeddings.projection.{name}"] for name in ("weight", "bias"))
    tokens = [weights["embeddings.cls_token"][0, 0]]
    for y in range(0, PIXELS, PATCH):
        for x in range(0, PIXELS, PATCH):
            tokens.append(np.tensordot(filters, np.array(colours)[:, y : y + PATCH, x : x + PATCH], 3) + bias)
    tokens = np.array(tokens) + weights["embeddings.position_embeddings"][0]
    for layer in ("encoder.layer.0.", "encoder.layer.1."):
        normed = norm(tokens, layer + "norm1")
        asked = [dense(normed, f"{layer}attention.attention.{one}") for one in ("query", "key", "value")]
        heads = zip(*(np.hsplit(one, 6) for one in asked), strict=True)
        mixed = np.hstack([softmax(query @ key.T / 8, axis=1) @ value for query, key, value in heads])
        tokens += dense(mixed, layer + "attention.output.dense") * weights[layer + "layer_scale1.lambda1"]
        hidden = dense(norm(tokens, layer + "norm2"), layer + "mlp.fc1")
        hidden *= (1 + erf(hidden / 2**0.5)) / 2
        tokens += dense(hidden, layer + "mlp.fc2") * weights[layer + "layer_scale2.lambda1"]
        last = norm(tokens, "layernorm")
        yield np.concatenate([last[0], last[1:].mean(axis=0)])


@pytest.mark.parametrize("seed", range(3))
def test_it_agrees_with_its_plain_twin(seed):
    weights = random_weights(layers=2, seed=seed)
    picture = np.random.default_rng(seed).integers(256, size=(PIXELS, PIXELS), dtype=np.uint8)
    found = np.array(list(Transformer(weights).layers(picture)))
    assert found.dtype == np.float32
    assert found == pytest.approx(np.array(list(plain_layers(weights, picture))), abs=0.005)


def test_places_keep_their_rows_and_columns_at_another_size():
    places = np.indices((12, 12), np.float32).reshape(2, -1).T
    inner = _resampled(places, 6).reshape(6, 6, 2)[2:4, 2:4]
    assert inner == pytest.approx(np.array([[[4.5, 4.5], [4.5, 6.5]], [[6.5, 4.5], [6.5, 6.5]]]))


def test_weights_are_read_as_safetensors_wrote_them(tmp_path):
    weights = random_weights(layers=1)
    save_file(weights, tmp_path / "model", metadata={"format": "pt"})
    np.testing.assert_equal(weights_in(tmp_path / "model"), weights)


def test_the_fitted_appeal_is_on_the_scale_of_the_score():
    fitted = Regression.fitted()
    assert fitted.axes.shape[0] == 2 * WIDTH * len(LAYERS)
    rated = np.exp(fitted(fitted.middle + fitted.centres @ np.linalg.pinv(fitted.axes)))
    low, middle, high = np.percentile(rated, [5, 50, 95])
    assert 0.5 < low < middle - 0.05 < middle + 0.05 < high < 1
