"""From a scene's places to pixels."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QSize

from engine.arrays import Floats
from gui.model.scene import Scene
from gui.widgets.text import px

_CLOSEST = 1000.0


@dataclass(frozen=True)
class Camera:
    """At `zoom` 1 the whole scene fits. `shift` is from its middle, in its own units."""

    zoom: float = 1.0
    shift: tuple[float, float] = (0.0, 0.0)

    def pixels(self, scene: Scene, size: QSize, places: Floats) -> Floats:
        centre, scale = self._lens(scene, size)
        return np.asarray((places - centre) * scale + np.array(size.toTuple()) / 2)

    def place(self, scene: Scene, size: QSize, pixel: QPointF) -> Floats:
        centre, scale = self._lens(scene, size)
        return np.asarray(
            (np.array(pixel.toTuple()) - np.array(size.toTuple()) / 2) / scale + centre
        )

    def zoomed(self, scene: Scene, size: QSize, factor: float, about: QPointF) -> "Camera":
        closer = replace(self, zoom=min(max(self.zoom * factor, 0.5), _CLOSEST))
        return closer._moved(self.place(scene, size, about) - closer.place(scene, size, about))

    def dragged(self, scene: Scene, size: QSize, by: QPointF) -> "Camera":
        return self._moved(self.place(scene, size, QPointF()) - self.place(scene, size, by))

    def _moved(self, by: Floats) -> "Camera":
        return replace(self, shift=(self.shift[0] + float(by[0]), self.shift[1] + float(by[1])))

    def _lens(self, scene: Scene, size: QSize) -> tuple[Floats, Floats]:
        corners = np.array([[-1.0, -1.0], [1.0, 1.0]]) if scene.on_circle else scene.places
        low, high = corners.min(axis=0), corners.max(axis=0)
        margins = np.array([px(60), px(28)] if scene.names else [px(22), px(22)])
        room = np.maximum(np.array(size.toTuple()) - 2 * margins, 10)
        scale = self.zoom / (((high - low) / room).max() or 1)
        return (low + high) / 2 + self.shift, np.array([scale, -scale])
