import { Box3, BufferAttribute, BufferGeometry, Sphere, Vector3, type WebGLRenderer } from "three";
import place from "../../shaders/place.vert.glsl?raw";
import { isSameBasis } from "../basis/basis.ts";
import { largestSwing } from "../basis/values.ts";
import { remembered } from "../geometry/collections.ts";
import {
  DIRECTIONS,
  type Model,
  modelSize,
  netBounds,
  netDegrees,
  netsOf,
  type Patch,
} from "../geometry/model.ts";
import { centreOf, diagonalOf, subtract } from "../geometry/vector.ts";
import { type Layout, totalOfStarts, vertexStarts, vertexTotal } from "../mesh/layout.ts";
import { placeVertices } from "../mesh/mesh.ts";
import { isIllConditioned, QUICK_ROUNDING, type Vertices } from "../mesh/quick-rows.ts";
import { fillIndices, fillUvs, triangleBudget } from "../mesh/triangles.ts";
import type { Frame } from "../mesh/vertices.ts";
import { Feedback } from "./feedback.ts";
import type { Shown } from "./shader-inputs.ts";
import { haveSameSpans } from "../geometry/spans.ts";

/** Where the vertices are evaluated. */
export type Path = "shader" | "cpu";

/**
 * A net over `sizeRatio` times the size of its surface is ill-conditioned: its terms cancel, which 32 bits cannot bear, so
 * the CPU places its vertices. Below `leastDegree` that does not matter; above `mostPatches`, looking would slow a drag.
 */
const ILL_CONDITIONED = { sizeRatio: 100, leastDegree: 8, mostPatches: 100 };

/**
 * A model's triangles, with nothing but ordinary `position`, `normal` and `uv`, so that any material and pass can draw it.
 *
 * On the shader path, a change of shape is written by the GPU straight into the buffers that three.js made for those
 * attributes. Their arrays fall behind, and catch up when anything reads them. Where there are no such buffers, the
 * renderer is told to read the arrays again, which comes to the CPU path.
 */
export class SurfaceGeometry extends BufferGeometry {
  /** Where each patch's indices start, then their number. */
  indexStarts: Uint32Array = new Uint32Array(1);
  shown?: Shown;
  /** Null once a second renderer, or one that is not WebGL's, has drawn it. */
  feedback?: Feedback | null;
  private vertices: Vertices = { positions: new Float32Array(0), normals: new Float32Array(0) };
  /** The GPU buffers that three.js made, by the name of their attribute. */
  private buffers: Record<string, WebGLBuffer> = {};
  /** Whether the arrays lag behind the shape that is shown. */
  private isStale = false;
  /** Whether anything may hold a copy of the arrays that it has not been told is out of date. */
  private isCopied = false;
  private boxes?: Box3[];
  private listening = new AbortController();

  /** Does only the work that the differences from the last call require. The frame changes only with the control points. */
  show(shown: Shown, path: Path): void {
    const { model, layout, frame } = shown;
    const before = this.shown;
    const isNew = before?.layout !== layout || !haveSameSpans(before.model, model);
    this.shown = shown;
    if (isNew) this.build(layout);
    if (
      isNew ||
      netsOf(before.model) !== netsOf(model) ||
      DIRECTIONS.some((way) => !isSameBasis(before.model[way], model[way]))
    ) {
      this.isStale = true;
      this.boxes = undefined;
      this.boundingBox = null;
      this.boundingSphere = sphereAround(model, frame);
      if (path === "cpu" || isNew || !this.placeOnGpu(shown)) this.callForUpload();
    }
    if (path === "cpu") this.catchUp();
  }

  /** To be called with whatever is about to draw it. */
  meet(renderer: WebGLRenderer): void {
    if (this.feedback === null || this.feedback?.renderer === renderer) return;
    if (this.feedback || !("isWebGLRenderer" in renderer)) return this.leaveGpu();
    this.feedback = new Feedback(renderer);
    renderer.domElement.addEventListener(
      "webglcontextlost",
      () => {
        this.buffers = {};
        this.feedback?.dispose();
      },
      { signal: this.listening.signal },
    );
  }

  /** Compiles and uploads now what the first change of shape would. */
  warmUp(): void {
    if (this.shown) this.feedback?.run(this.shown, { main: place, outputs: { position: {}, normal: {} } }, 0);
  }

  /** Brings the arrays up to date. */
  catchUp(): void {
    if (!this.isStale || !this.shown) return;
    const { model, layout, frame } = this.shown;
    // Rounding may take a hundredth of a tolerance.
    placeVertices(
      model,
      layout,
      frame,
      this.vertices,
      (layout.error ?? Infinity) > 100 * QUICK_ROUNDING * modelSize(model),
    );
    this.isStale = false;
  }

  /** The box around the vertices of each patch and cap. */
  patchBoxes(): readonly Box3[] {
    this.catchUp();
    if (!this.boxes && this.shown) {
      const starts = vertexStarts(this.shown.layout);
      this.boxes = Array.from(starts.subarray(1), (_, patch) =>
        new Box3().setFromArray(this.vertices.positions.subarray(3 * starts[patch], 3 * starts[patch + 1])),
      );
    }
    return this.boxes ?? [];
  }

  override dispose(): void {
    super.dispose();
    this.feedback?.dispose();
    if (this.feedback) this.feedback = undefined;
    this.buffers = {};
    this.listening.abort();
    this.listening = new AbortController();
  }

  private placeOnGpu(shown: Shown): boolean {
    const { position, normal } = this.buffers;
    if (!position || !normal || !this.feedback || hasIllConditionedNet(shown.model)) return false;
    return this.feedback.run(
      shown,
      { main: place, outputs: { position, normal } },
      this.vertices.positions.length / 3,
    );
  }

  private callForUpload(): void {
    if (this.isCopied) this.attributes.position.needsUpdate = this.attributes.normal.needsUpdate = true;
    this.isCopied = false;
  }

  private leaveGpu(): void {
    this.feedback?.dispose();
    this.feedback = null;
  }

  private build(layout: Layout): void {
    // Frees the GPU's copies of the attributes that are about to be replaced.
    super.dispose();
    const count = vertexTotal(layout);
    const uvs = new Float32Array(2 * count);
    fillUvs(layout, uvs);
    const indices = new Uint32Array(3 * triangleBudget(layout));
    this.indexStarts = fillIndices(layout, indices);
    this.vertices = { positions: new Float32Array(3 * count), normals: new Float32Array(3 * count) };
    this.buffers = {};
    this.setIndex(new BufferAttribute(indices.subarray(0, totalOfStarts(this.indexStarts)), 1));
    this.addLazily("position", this.vertices.positions);
    this.addLazily("normal", this.vertices.normals);
    this.setAttribute("uv", new BufferAttribute(uvs, 2));
  }

  /** Adds an attribute whose array is brought up to date only when it is read. */
  private addLazily(name: string, given: Float32Array): void {
    let array = given;
    const attribute = Object.defineProperty(new BufferAttribute(array, 3), "array", {
      get: () => {
        if (this.isStale) this.catchUp();
        this.isCopied = true;
        return array;
      },
      set: (other: Float32Array) => (array = other),
    });
    this.setAttribute(
      name,
      attribute.onUpload(() => this.noteUpload(name, given.byteLength)),
    );
  }

  /** three.js calls back while the buffer that it has filled is still bound, which is the only way to learn which it is. */
  private noteUpload(name: string, bytes: number): void {
    const gl = this.feedback?.gl;
    if (!gl) return;
    const bound = gl.getParameter(gl.ARRAY_BUFFER_BINDING) as WebGLBuffer | null;
    const isOurs =
      bound &&
      (this.buffers[name]
        ? bound === this.buffers[name]
        : gl.getBufferParameter(gl.ARRAY_BUFFER, gl.BUFFER_SIZE) === bytes);
    // If not, another renderer has uploaded it.
    if (!isOurs) return this.leaveGpu();
    this.buffers[name] = bound;
    gl.bindBuffer(gl.ARRAY_BUFFER, null);
  }
}

function hasIllConditionedNet(model: Model): boolean {
  const { u, v } = netDegrees(model.patches);
  return (
    model.patches.length <= ILL_CONDITIONED.mostPatches &&
    Math.max(...u, ...v) >= ILL_CONDITIONED.leastDegree &&
    model.patches.some((_, patch) => isIllConditioned(model, patch, ILL_CONDITIONED.sizeRatio))
  );
}

/**
 * Culling asks for the sphere every frame, so it comes from the net, and not from the vertices. Under a negative basis,
 * weights can carry the surface any distance: then three.js has it computed.
 */
function sphereAround(model: Model, { origin, unit }: Frame): Sphere | null {
  const [across, along] = DIRECTIONS.map((direction) =>
    Math.max(
      1,
      ...netDegrees(model.patches)[direction].map((degree) => largestSwing(model[direction], degree)),
    ),
  );
  const swing = across * along;
  if (swing > 1 && hasWeights(model.patches)) return null;
  const bounds = netBounds(netsOf(model));
  return new Sphere(
    new Vector3(...subtract(centreOf(bounds), origin)).divideScalar(unit),
    // The radius is a little over half, since the swing is only sampled and the vertices are rounded.
    ((swing > 1 ? 0.51 * swing : 0.50001) * diagonalOf(bounds)) / unit,
  );
}

const hasWeights = remembered((patches: readonly Patch[]): boolean => patches.some(({ weights }) => weights));
