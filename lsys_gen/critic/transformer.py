"""DINOv2 (Oquab and others, 2023), a vision transformer, in NumPy: a grey picture to a vector.

It is written out here because PyTorch would be larger than everything else that we install.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from PIL import Image

Weights = Mapping[str, np.ndarray]

PIXELS = 224  # along a side of the picture
HEAD = 64  # numbers to an attention head
MEANS, SPREADS = np.array([[0.485, 0.456, 0.406], [0.229, 0.224, 0.225]], np.float32)  # of its colours


class Transformer:
    """Takes its shape from its weights, which have the names that Hugging Face gives them."""

    def __init__(self, weights: Weights) -> None:
        self._weights = weights
        colours = weights["embeddings.patch_embeddings.projection.weight"] / SPREADS[:, None, None]
        self._patch = colours.shape[-1]
        self._grey = colours.sum(axis=1).reshape(len(colours), -1)
        bias = weights["embeddings.patch_embeddings.projection.bias"] - colours.sum(axis=(2, 3)) @ MEANS
        places = weights["embeddings.position_embeddings"][0]
        patches = _resampled(places[1:], PIXELS // self._patch) + bias
        self._blank = np.vstack([weights["embeddings.cls_token"][0] + places[0], patches])

    def layers(self, picture: np.ndarray) -> Iterator[np.ndarray]:
        """After each layer, the class token and then the mean of the others, for square greys up to 255."""
        across = PIXELS // self._patch
        patches = picture.reshape(across, self._patch, across, self._patch).swapaxes(1, 2)
        tokens = self._blank.copy()
        tokens[1:] += patches.reshape(across**2, -1) / np.float32(255) @ self._grey.T
        for number in range(sum(name.endswith("norm1.bias") for name in self._weights)):
            layer = f"encoder.layer.{number}."
            attended = self._attended(self._normed(tokens, layer + "norm1"), layer + "attention.")
            tokens += attended * self._weights[layer + "layer_scale1.lambda1"]
            hidden = _gelu(self._dense(self._normed(tokens, layer + "norm2"), layer + "mlp.fc1"))
            tokens += self._dense(hidden, layer + "mlp.fc2") * self._weights[layer + "layer_scale2.lambda1"]
            normed = self._normed(tokens, "layernorm")
            yield np.concatenate([normed[0], normed[1:].mean(axis=0)])

    def _attended(self, tokens: np.ndarray, name: str) -> np.ndarray:
        queries, keys, values = (
            self._dense(tokens, f"{name}attention.{part}").reshape(len(tokens), -1, HEAD).swapaxes(0, 1)
            for part in ("query", "key", "value")
        )
        shares = queries * HEAD**-0.5 @ keys.swapaxes(1, 2)
        shares -= shares.max(axis=2, keepdims=True)
        np.exp(shares, out=shares)
        mixed = shares @ values / shares.sum(axis=2, keepdims=True)
        return self._dense(mixed.swapaxes(0, 1).reshape(tokens.shape), name + "output.dense")

    def _dense(self, tokens: np.ndarray, name: str) -> np.ndarray:
        found = tokens @ self._weights[name + ".weight"].T
        found += self._weights[name + ".bias"]
        return found

    def _normed(self, tokens: np.ndarray, name: str) -> np.ndarray:
        centred = tokens - tokens.mean(axis=1, keepdims=True)
        centred /= np.sqrt(np.square(centred).mean(axis=1, keepdims=True) + 1e-6)
        return centred * self._weights[name + ".weight"] + self._weights[name + ".bias"]


def _gelu(values: np.ndarray) -> np.ndarray:
    """By Hendrycks and Gimpel's formula with tanh, which is within 0.001."""
    found = np.square(values)
    found *= 0.0356774
    found += 0.7978846
    found *= values
    np.tanh(found, out=found)
    found += 1
    found *= values
    found *= 0.5
    return found


def _resampled(places: np.ndarray, across: int) -> np.ndarray:
    """A square grid of vectors, a row each, brought to another size."""
    side = round(len(places) ** 0.5)
    grids = (Image.fromarray(np.ascontiguousarray(one).reshape(side, side)) for one in places.T)
    return np.array(
        [np.asarray(one.resize((across, across), Image.Resampling.BICUBIC)).ravel() for one in grids]
    ).T
