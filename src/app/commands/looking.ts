// The commands that move the camera.

import { stretched } from "../../geometry/axes.ts";
import { pointAt } from "../../geometry/operations/edit-points.ts";
import { add, boundsOf, scale, subtract, type Vec3, widened } from "../../geometry/vector.ts";
import { cameraAround, cornersOf, overviewCamera, upright } from "../../figures/surface/camera.ts";
import { getState, setState } from "../state/store.ts";

/** Shows the whole model, from this direction or else from the present one. */
export function lookFrom(direction?: Vec3): void {
  const { work, display, camera } = getState();
  setState({
    camera: overviewCamera(work.model, display, direction ?? subtract(camera.position, camera.target)),
  });
}

/** Moves the camera in on the selected points. A single point is shown with a tenth of the model round it. */
export function frameSelection(): void {
  const { work, selection, camera } = getState();
  const points = selection.points.map((ref) => stretched(pointAt(work.model, ref), camera.stretch));
  const around = cornersOf(widened(boundsOf(points.slice(-1)), camera.unit / 30));
  const close = cameraAround(
    [...points, ...around],
    work.model.up,
    subtract(camera.position, camera.target),
    1.5,
  );
  // The close camera has a stage of its own. It is moved onto the present one, which the floor and the size of
  // a nudge go by.
  const staged = (place: Vec3): Vec3 =>
    scale(
      add(upright(subtract(close.origin, camera.origin), work.model.up), scale(place, close.unit)),
      1 / camera.unit,
    );
  setState({ camera: { ...camera, position: staged(close.position), target: staged(close.target) } });
}
