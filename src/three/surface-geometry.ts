import { Box3, BufferAttribute, BufferGeometry, Sphere, Vector3 } from "three";
import { isSameBasis } from "../basis/basis.ts";
import { remembered } from "../geometry/collections.ts";
import {
  degreeOf,
  DIRECTIONS,
  haveSameDegrees,
  type Model,
  netBounds,
  type Patch,
} from "../geometry/model.ts";
import { centreOf, diagonalOf, ORIGIN, subtract } from "../geometry/vector.ts";
import { blocksOf, type Layout, vertexStarts } from "../mesh/layout.ts";
import { placeVertices } from "../mesh/mesh.ts";
import { ownersOf, stitchReach } from "../mesh/stitch.ts";
import { fillIndices, fillUvs, triangleBudget } from "../mesh/triangles.ts";
import type { Frame } from "../mesh/vertices.ts";
import { NetTexture, TableTexture } from "./textures.ts";

export type Path = "shader" | "cpu";

/**
 * A model's triangles, for both paths. `position` and `normal` are always the CPU's; on the shader path
 * they fall behind while parameters change, and catch up when something needs them.
 */
export class SurfaceGeometry extends BufferGeometry {
  readonly uniforms = {
    lupasOnGpu: { value: true },
    lupasNets: new NetTexture(),
    lupasTableU: new TableTexture(),
    lupasTableV: new TableTexture(),
    lupasStitchReach: { value: 0 },
  };
  /** Vertices are centred and of about size 1, whatever the model's place and scale. */
  frame: Frame = { origin: ORIGIN, unit: 1 };
  /** Where each patch's indices start, then their number. */
  indexStarts: Uint32Array = new Uint32Array(1);
  private shown?: { model: Model; layout: Layout };
  private isStale = false;
  private boxes?: Box3[];

  /** Does only the work that the differences from the last call require. */
  show(model: Model, layout: Layout, path: Path): void {
    const { lupasNets, lupasTableU, lupasTableV, lupasStitchReach, lupasOnGpu } = this.uniforms;
    const before = this.shown?.model;
    const netsChanged = before?.patches !== model.patches;
    const rebuild =
      !before ||
      layout !== this.shown?.layout ||
      (netsChanged && !haveSameDegrees(before.patches, model.patches));
    this.shown = { model, layout };
    const [newU, newV] = DIRECTIONS.map(
      (direction) => rebuild || !isSameBasis(before[direction], model[direction]),
    );
    if (rebuild || netsChanged) {
      const bounds = netBounds(model.patches);
      // A corner lies on the surface, where the middle of a wild net may be so far off that 32 bits would lose the shape.
      this.frame = { origin: model.patches[0]?.points[0][0] ?? ORIGIN, unit: diagonalOf(bounds) || 1 };
      lupasNets.fill(model.patches, this.frame, layout.flipped);
      lupasStitchReach.value = stitchReach(model, this.frame);
    }
    if (rebuild) this.build(model, layout);
    if (newU) lupasTableU.fill(model.u);
    if (newV) lupasTableV.fill(model.v);
    lupasOnGpu.value = path === "shader";

    if (netsChanged || newU || newV) {
      this.isStale = true;
      this.boxes = undefined;
      this.boundingBox = null;
      // Culling asks for the sphere every frame, so it comes from the net where it can, and not from the vertices.
      // Under a negative basis, weights can carry the surface any distance: then three.js has it computed.
      const swing = lupasTableU.swing * lupasTableV.swing;
      this.boundingSphere =
        swing > 1 + 1e-9 && hasWeights(model.patches)
          ? null
          : new Sphere(
              new Vector3(...subtract(centreOf(netBounds(model.patches)), this.frame.origin)).divideScalar(
                this.frame.unit,
              ),
              swing / 2 + 1e-6,
            );
    }
    if (path === "cpu") this.catchUp();
  }

  /** Brings `position` and `normal` up to date. */
  catchUp(): void {
    if (!this.isStale || !this.shown) return;
    const { position, normal } = this.attributes;
    const out = { positions: position.array as Float32Array, normals: normal.array as Float32Array };
    placeVertices(this.shown.model, this.shown.layout, this.frame, out);
    position.needsUpdate = normal.needsUpdate = true;
    this.isStale = false;
  }

  /** The box around each patch's vertices. */
  patchBoxes(): readonly Box3[] {
    this.catchUp();
    if (!this.boxes && this.shown) {
      const starts = vertexStarts(this.shown.layout);
      const { array } = this.attributes.position;
      this.boxes = this.shown.layout.grids.map((_, patch) =>
        new Box3().setFromArray(array.subarray(3 * starts[patch], 3 * starts[patch + 1])),
      );
    }
    return this.boxes ?? [];
  }

  override computeBoundingBox(): void {
    this.catchUp();
    super.computeBoundingBox();
  }

  override computeBoundingSphere(): void {
    this.catchUp();
    super.computeBoundingSphere();
  }

  override dispose(): void {
    super.dispose();
    const { lupasNets, lupasTableU, lupasTableV } = this.uniforms;
    for (const texture of [lupasNets, lupasTableU, lupasTableV]) texture.dispose();
  }

  private build(model: Model, layout: Layout): void {
    // Frees the GPU's copies of the attributes that are about to be replaced.
    super.dispose();
    const { lupasNets, lupasTableU, lupasTableV } = this.uniforms;
    lupasTableU.clear();
    lupasTableV.clear();
    const count = vertexStarts(layout)[layout.grids.length];
    const samples = new Float32Array(3 * count);
    let at = 0;
    layout.grids.forEach((grid, patch) => {
      const [m, n] = DIRECTIONS.map((direction) => degreeOf(model.patches[patch], direction));
      for (const { u, v } of blocksOf(grid)) {
        const columns = Array.from(v, (y) => lupasTableV.rowFor(n, y));
        for (const x of u) {
          const row = lupasTableU.rowFor(m, x);
          for (const column of columns) {
            samples[at++] = lupasNets.starts[patch];
            samples[at++] = row;
            samples[at++] = column;
          }
        }
      }
    });
    const owners = samples.slice();
    for (const [vertex, owner] of ownersOf(layout)) owners.copyWithin(3 * vertex, 3 * owner, 3 * owner + 3);
    const uvs = new Float32Array(2 * count);
    fillUvs(layout, uvs);
    const indices = new Uint32Array(3 * triangleBudget(layout));
    this.indexStarts = fillIndices(layout, indices);

    this.setIndex(new BufferAttribute(indices.subarray(0, this.indexStarts[layout.grids.length]), 1));
    this.setAttribute("position", new BufferAttribute(new Float32Array(3 * count), 3));
    this.setAttribute("normal", new BufferAttribute(new Float32Array(3 * count), 3));
    this.setAttribute("uv", new BufferAttribute(uvs, 2));
    this.setAttribute("lupasSample", new BufferAttribute(samples, 3));
    this.setAttribute("lupasOwner", new BufferAttribute(owners, 3));
  }
}

const hasWeights = remembered((patches: readonly Patch[]): boolean => patches.some(({ weights }) => weights));
