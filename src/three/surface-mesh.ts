// The three.js mesh of a model. It keeps far-off models precise, and picks patch by patch.

import {
  type Box3,
  type Intersection,
  type Material,
  Matrix4,
  Mesh,
  Ray,
  type Raycaster,
  type WebGLRenderer,
} from "three";
import { type Model, netBounds, netsOf } from "../geometry/model.ts";
import { diagonalOf, length, ORIGIN } from "../geometry/vector.ts";
import type { Layout } from "../mesh/layout.ts";
import type { Frame } from "../mesh/vertices.ts";
import { type Path, SurfaceGeometry } from "./surface-geometry.ts";

/** At this many times its own size from the origin, a model loses four of the 24 bits in a float's significand. */
const FAR_OFF = 16;

/** Draws a model on a given layout, in model coordinates. */
export class SurfaceMesh extends Mesh<SurfaceGeometry, Material> {
  constructor(material: Material) {
    super(new SurfaceGeometry(), material);
  }

  show(model: Model, layout: Layout, path: Path): void {
    const before = this.geometry.shown;
    const frame = before && netsOf(before.model) === netsOf(model) ? before.frame : this.frameFor(model);
    this.geometry.show({ model, layout, frame }, path);
    if (String([frame.origin, frame.unit]) === String([before?.frame.origin, before?.frame.unit])) return;
    this.position.set(...frame.origin);
    this.scale.setScalar(frame.unit);
    this.updateWorldMatrix(true, false);
  }

  /** Vertices are in the model's own coordinates, unless it lies so far off that 32 bits would blur it. */
  protected frameFor(model: Model): Frame {
    const corner = netsOf(model)[0]?.points[0][0] ?? ORIGIN;
    return {
      origin: length(corner) > FAR_OFF * diagonalOf(netBounds(netsOf(model))) ? corner : ORIGIN,
      unit: 1,
    };
  }

  override onBeforeRender(renderer: WebGLRenderer): void {
    this.geometry.meet(renderer);
  }

  /** An ordinary mesh that shares the geometry, and so follows the shape. */
  override clone(recursive?: boolean): this {
    return new Mesh().copy(this, recursive) as this;
  }

  /** Tests only the triangles of patches whose box the ray meets. */
  override raycast(raycaster: Raycaster, intersections: Intersection[]): void {
    const { geometry } = this;
    const { start, count } = geometry.drawRange;
    const ray = new Ray().copy(raycaster.ray).applyMatrix4(new Matrix4().copy(this.matrixWorld).invert());
    geometry.patchBoxes().forEach((box: Box3, patch) => {
      if (!ray.intersectsBox(box)) return;
      geometry.setDrawRange(
        geometry.indexStarts[patch],
        geometry.indexStarts[patch + 1] - geometry.indexStarts[patch],
      );
      super.raycast(raycaster, intersections);
    });
    geometry.setDrawRange(start, count);
  }

  /** The patch that an intersection is on, and its position along the shape. Caps are numbered after the patches. */
  placeOf({ faceIndex, uv }: Intersection): { patch: number; x: number; y: number } {
    const patch = this.geometry.indexStarts.findLastIndex((start) => start <= 3 * (faceIndex ?? 0));
    const [x, y] = (uv?.toArray() ?? [0, 0]).map((value) => Math.min(Math.max(value, 0), 1));
    return { patch, x, y };
  }
}
