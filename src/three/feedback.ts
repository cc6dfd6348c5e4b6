// Runs a vertex shader once for each vertex, and has it write into buffers: WebGL's transform feedback.
// three.js has no way to do that, so this goes behind its back, and puts back all the state that it touches.

import type { WebGLRenderer } from "three";
import surfaceChunk from "../../shaders/surface.vert.glsl?raw";
import { remembered } from "../geometry/collections.ts";
import type { Layout } from "../mesh/layout.ts";
import { stitchReach } from "../mesh/stitch.ts";
import { fillUvs } from "../mesh/triangles.ts";
import { ShaderInputs, type Shown, Texels } from "./shader-inputs.ts";

/** A shader's `main`, which follows surface.vert.glsl, and the buffer for each of its outputs. */
export interface Pass {
  readonly main: string;
  readonly outputs: Readonly<Record<string, WebGLBuffer>>;
  /** Beside the nets and tables. */
  readonly textures?: Readonly<Record<string, Texels>>;
}

/** Compiled once for each context, and forgotten when that is lost. */
const programsOf = remembered((gl: WebGL2RenderingContext) => {
  const programs = new Map<string, WebGLProgram | null>();
  gl.canvas.addEventListener("webglcontextlost", () => programs.clear());
  return programs;
});

function compile(gl: WebGL2RenderingContext, { main, outputs }: Pass): WebGLProgram | null {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, `${surfaceChunk}\n${main}`],
    [gl.FRAGMENT_SHADER, "void main() {}"],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) return null;
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    gl.deleteShader(shader);
  }
  gl.transformFeedbackVaryings(program, Object.keys(outputs), gl.SEPARATE_ATTRIBS);
  gl.linkProgram(program);
  return gl.getProgramParameter(program, gl.LINK_STATUS) ? program : null;
}

/** One geometry's inputs on one GPU. */
export class Feedback {
  readonly gl: WebGL2RenderingContext;
  readonly renderer: WebGLRenderer;
  readonly inputs = new ShaderInputs();
  private readonly largestSide: number;
  private readonly textures = new Map<Texels, { texture: WebGLTexture; version?: number }>();
  private vertices?: { samples: Int32Array; array: WebGLVertexArrayObject; buffers: WebGLBuffer[] };

  constructor(renderer: WebGLRenderer) {
    const gl = (this.gl = renderer.getContext() as WebGL2RenderingContext);
    this.renderer = renderer;
    this.largestSide = gl.getParameter(gl.MAX_TEXTURE_SIZE) as number;
  }

  /** False if this GPU cannot: then nothing was written. With a `count` of 0, it only gets ready. */
  run(shown: Shown, pass: Pass, count: number): boolean {
    const { gl, inputs } = this;
    if (gl.isContextLost()) return false;
    const programs = programsOf(gl);
    if (!programs.has(pass.main)) programs.set(pass.main, compile(gl, pass));
    const program = programs.get(pass.main);
    inputs.update(shown);
    const textures = Object.entries({
      lupasNets: inputs.nets,
      lupasTableU: inputs.tables.u,
      lupasTableV: inputs.tables.v,
      ...pass.textures,
    });
    if (!program || textures.some(([, { width, height }]) => Math.max(width, height) > this.largestSide))
      return false;

    const restore = saveState(gl, textures.length);
    // Through three.js, which then knows to switch back.
    this.renderer.state.useProgram(program);
    textures.forEach(([name, texels], unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      this.bindTexture(texels);
      gl.uniform1i(gl.getUniformLocation(program, name), unit);
    });
    gl.uniform1f(gl.getUniformLocation(program, "lupasStitchReach"), stitchReach(shown.model, shown.frame));
    this.bindVertices(shown.layout);
    if (count > 0) draw(gl, Object.values(pass.outputs), count);
    restore();
    return true;
  }

  dispose(): void {
    for (const { texture } of this.textures.values()) this.gl.deleteTexture(texture);
    this.textures.clear();
    this.freeVertices();
  }

  private bindTexture(texels: Texels): void {
    const { gl } = this;
    const entry = this.textures.get(texels) ?? { texture: gl.createTexture() };
    gl.bindTexture(gl.TEXTURE_2D, entry.texture);
    if (entry.version === texels.version) return;
    for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
      gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST);
    gl.texImage2D(
      gl.TEXTURE_2D,
      0,
      gl.RGBA32F,
      texels.width,
      texels.height,
      0,
      gl.RGBA,
      gl.FLOAT,
      texels.data,
    );
    this.textures.set(texels, { texture: entry.texture, version: texels.version });
  }

  private bindVertices(layout: Layout): void {
    const { gl } = this;
    const { samples } = this.inputs;
    if (this.vertices?.samples === samples) return gl.bindVertexArray(this.vertices.array);
    this.freeVertices();
    const array = gl.createVertexArray();
    const buffers = [gl.createBuffer(), gl.createBuffer()];
    const uvs = new Float32Array(samples.length / 3);
    fillUvs(layout, uvs);
    gl.bindVertexArray(array);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffers[0]);
    gl.bufferData(gl.ARRAY_BUFFER, samples, gl.STATIC_DRAW);
    // The locations are those of `lupasSample`, `lupasOwner` and `uv` in surface.vert.glsl.
    for (const location of [0, 1]) gl.vertexAttribIPointer(location, 3, gl.INT, 24, 12 * location);
    gl.bindBuffer(gl.ARRAY_BUFFER, buffers[1]);
    gl.bufferData(gl.ARRAY_BUFFER, uvs, gl.STATIC_DRAW);
    gl.vertexAttribPointer(2, 2, gl.FLOAT, false, 0, 0);
    for (const location of [0, 1, 2]) gl.enableVertexAttribArray(location);
    this.vertices = { samples, array, buffers };
  }

  private freeVertices(): void {
    if (this.vertices) this.gl.deleteVertexArray(this.vertices.array);
    for (const buffer of this.vertices?.buffers ?? []) this.gl.deleteBuffer(buffer);
    this.vertices = undefined;
  }
}

function draw(gl: WebGL2RenderingContext, outputs: readonly WebGLBuffer[], count: number): void {
  // A buffer that is written must be bound nowhere else.
  gl.bindBuffer(gl.ARRAY_BUFFER, null);
  outputs.forEach((buffer, k) => gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, k, buffer));
  gl.enable(gl.RASTERIZER_DISCARD);
  gl.beginTransformFeedback(gl.POINTS);
  gl.drawArrays(gl.POINTS, 0, count);
  gl.endTransformFeedback();
  gl.disable(gl.RASTERIZER_DISCARD);
  outputs.forEach((_, k) => gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, k, null));
}

/** Returns a function that puts back what three.js believes to be set. Meanwhile, uploads are plain. */
function saveState(gl: WebGL2RenderingContext, units: number): () => void {
  const unpacking = [gl.UNPACK_FLIP_Y_WEBGL, gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL].map((name) => ({
    name,
    value: gl.getParameter(name) as boolean,
  }));

  const array = gl.getParameter(gl.VERTEX_ARRAY_BINDING) as WebGLVertexArrayObject | null;
  const active = gl.getParameter(gl.ACTIVE_TEXTURE) as number;
  const textures = Array.from({ length: units }, (_, unit) => {
    gl.activeTexture(gl.TEXTURE0 + unit);
    return gl.getParameter(gl.TEXTURE_BINDING_2D) as WebGLTexture | null;
  });

  const framebuffer = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING) as WebGLFramebuffer | null;

  for (const { name } of unpacking) gl.pixelStorei(name, false);
  // Nothing is drawn, yet a draw call does nothing at all while an incomplete framebuffer is bound. The canvas's is complete.
  gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
  return () => {
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
    for (const { name, value } of unpacking) gl.pixelStorei(name, value);
    textures.forEach((texture, unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
    });
    gl.activeTexture(active);
    gl.bindVertexArray(array);
  };
}
