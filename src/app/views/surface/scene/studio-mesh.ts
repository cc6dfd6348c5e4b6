import { BufferAttribute, GLBufferAttribute, type Material, Mesh, type WebGLRenderer } from "three";
import analysis from "../../../../../shaders/analysis.vert.glsl?raw";
import {
  degreeOf,
  DIRECTIONS,
  type Model,
  netBounds,
  netsOf,
  splineSurfacesOf,
} from "../../../../geometry/model.ts";
import { diagonalOf, ORIGIN } from "../../../../geometry/vector.ts";
import type { Field } from "../../../../mesh/analysis.ts";
import { type Layout, totalOfStarts, vertexStarts } from "../../../../mesh/layout.ts";
import type { Frame } from "../../../../mesh/vertices.ts";
import { Texels } from "../../../../three/shader-inputs.ts";
import type { Path } from "../../../../three/surface-geometry.ts";
import { SurfaceMesh } from "../../../../three/surface-mesh.ts";

/** A surface with the further attributes that {@link StudioMaterial} reads. */
export class StudioMesh extends SurfaceMesh {
  /** 1 at each control point whose influence is shown, and 0 at the others. */
  private readonly selectedPoints = new Texels();
  /** The index buffer that the vertices were last labelled for. A new one means that the vertices are new. */
  private labelledIndex?: BufferAttribute | null;
  /** The buffer that the GPU writes a field to, and what it holds. */
  private field?: { buffer: WebGLBuffer; inputs: readonly unknown[] };

  /**
   * Brings the mesh up to date with the model. The GPU is got ready at once, so that a drag starts without a
   * stall.
   */
  draw(renderer: WebGLRenderer, model: Model, layout: Layout, path: Path): void {
    const { geometry } = this;
    geometry.meet(renderer);
    this.show(model, layout, path);
    if (this.labelledIndex === geometry.index) return;
    this.labelledIndex = geometry.index;
    // three.js has freed these with the old attributes.
    geometry.deleteAttribute("lupasField").deleteAttribute("lupasGiven");
    this.field = undefined;
    geometry.setAttribute("lupasPatch", new BufferAttribute(vertexLabels(model, layout), 3));
    if (path === "shader") geometry.warmUp();
  }

  /** Vertices are centred and of about size 1, so that models of size 1e-9 and 1e24 light alike. */
  protected override frameFor(model: Model): Frame {
    const patches = netsOf(model);
    // A corner lies on the surface, where the middle of a net that swings widely may be so far off that 32
    // bits would lose the shape.
    return { origin: patches[0]?.points[0][0] ?? ORIGIN, unit: diagonalOf(netBounds(patches)) || 1 };
  }

  /** Has the GPU work out a field, in the frame's units. False if it cannot. */
  analyse(field: Field): boolean {
    const { shown, feedback, attributes } = this.geometry;
    if (!shown || !feedback) return false;
    if (field.kind === "distance" && splineSurfacesOf(shown.model).length > 0) return false;
    const inputs = [shown.model, field.kind, field.kind === "influence" && JSON.stringify(field.points)];
    if (this.field?.inputs.every((input, k) => input === inputs[k])) return true;
    const { gl } = feedback;
    const { count } = attributes.position;
    const buffer = this.field?.buffer ?? gl.createBuffer();
    if (!this.field) {
      gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
      gl.bufferData(gl.ARRAY_BUFFER, 4 * count, gl.DYNAMIC_COPY);
      this.geometry.setAttribute(
        "lupasField",
        new GLBufferAttribute(buffer, gl.FLOAT, 1, 4, count) as unknown as BufferAttribute,
      );
    }
    if (field.kind === "influence") {
      feedback.inputs.update(shown);
      this.selectedPoints.reserve(feedback.inputs.nets.data.length / 4);
      this.selectedPoints.data.fill(0);
      for (const point of field.points)
        for (const texel of feedback.inputs.nets.texelsOf(point)) this.selectedPoints.data[4 * texel] = 1;
    }
    const main = `#define SHADING_${field.kind.toUpperCase()}\n${analysis}`;
    const isDone = feedback.run(
      shown,
      { main, outputs: { field: buffer }, textures: { lupasMarks: this.selectedPoints } },
      count,
    );
    // After a failure the inputs match nothing, so the next call tries again.
    this.field = { buffer, inputs: isDone ? inputs : [undefined] };
    return isDone;
  }

  /** After the context was lost, the field's buffer is gone. */
  forgetField(): void {
    this.geometry.deleteAttribute("lupasField");
    this.field = undefined;
  }

  /** Takes a field that the CPU has worked out, with one value for each vertex. */
  setFieldValues(values: Float32Array): void {
    const known = this.geometry.getAttribute("lupasGiven") as BufferAttribute | undefined;
    if (known) known.set(values).needsUpdate = true;
    else this.geometry.setAttribute("lupasGiven", new BufferAttribute(values, 1));
  }

  /** Draws the same triangles once more, with another material. */
  addPass(material: Material): Mesh {
    const pass = new Mesh(this.geometry, material);
    this.add(pass);
    return pass;
  }

  /** Frees all but the materials. */
  override dispose(): void {
    this.geometry.dispose();
    this.labelledIndex = undefined;
  }
}

/**
 * Three numbers for each vertex: its patch, and the degrees in u and v by which the shader finds that patch's
 * isolines. A span of a spline has 0 for both, and a cap, which has no isolines, has −1.
 */
function vertexLabels(model: Model, layout: Layout): Float32Array {
  const starts = vertexStarts(layout);
  const labels = new Float32Array(3 * totalOfStarts(starts));
  for (let patch = 0; patch < starts.length - 1; patch++) {
    const net = model.patches.at(patch);
    const degreeWithoutNet = patch < layout.grids.length ? 0 : -1;
    const label = [
      patch,
      ...DIRECTIONS.map((direction) => (net ? degreeOf(net, direction) : degreeWithoutNet)),
    ];
    for (let k = 3 * starts[patch]; k < 3 * starts[patch + 1]; k++) labels[k] = label[k % 3];
  }
  return labels;
}
