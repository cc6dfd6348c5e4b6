import {
  Color,
  DataTexture,
  DoubleSide,
  FloatType,
  RGBAFormat,
  MeshStandardMaterial,
  Vector2,
  Vector3,
  type MeshStandardMaterialParameters,
} from "three";
import vertexChunk from "../../../../../shaders/studio.vert.glsl?raw";
import studioChunk from "../../../../../shaders/studio.frag.glsl?raw";
import { kernelOf } from "../../../../basis/basis.ts";
import { type Direction, DIRECTIONS, type Model, netDegrees } from "../../../../geometry/model.ts";
import { colorScale } from "../../../../mesh/color-scale.ts";
import { isolinePositions, type Isolines } from "../../../../mesh/lines.ts";
import type { Shading } from "../../../state/settings.ts";

/** The hues of the panel's two groups of sliders, but lighter, to stand out from the surface. */
const DIRECTION_COLORS = { u: "#a5f0fa", v: "#ff9a52" };

/** Texels for each degree's lines; the fragment shader relies on it. */
const LINE_ROOM = 256;
/** The width of the texture of isolines, which the fragment shader also relies on. */
const LINE_TEXTURE_WIDTH = 2048;

/** On paper the surface is paler and matt, as it will be printed. */
const ROUGHNESS = { screen: 0.36, paper: 0.7 };
const PAPER_WHITENING = 0.2;

/**
 * The lit material, whether the vertices come from the CPU or the vertex shader. It adds the analysis
 * shadings and the lines that lie on the surface to three.js's standard material (shaders/studio.*.glsl).
 */
export class StudioMaterial extends MeshStandardMaterial {
  readonly uniforms = {
    lupasBackColor: { value: new Color("#ffc078") },
    lupasAccent: { value: new Color() },
    // Five colours of three channels each.
    lupasStops: { value: new Float32Array(15) },
    lupasSigned: { value: false },
    lupasFieldScale: { value: 1 },
    lupasIsolines: {
      value: new DataTexture(
        new Float32Array(4 * LINE_ROOM * 32),
        LINE_TEXTURE_WIDTH,
        4,
        RGBAFormat,
        FloatType,
      ),
    },
    lupasPointed: { value: -1 },
    lupasPointedColor: { value: new Color() },
    lupasIsolineCounts: { value: new Vector2() },
    lupasPixelRatio: { value: 1 },
    lupasSelected: { value: new Vector2() },
    lupasProbe: { value: new Vector3(-1, 0, 0) },
  };

  constructor(parameters: MeshStandardMaterialParameters = {}) {
    // The offset lets lines that lie in the surface, such as the wireframe, win the depth test.
    super({
      roughness: ROUGHNESS.screen,
      side: DoubleSide,
      forceSinglePass: true,
      polygonOffset: true,
      polygonOffsetFactor: 1.5,
      polygonOffsetUnits: 2,
      ...parameters,
    });

    this.onBeforeRender = (renderer) => {
      this.uniforms.lupasPixelRatio.value = renderer.getPixelRatio();
    };
    this.onBeforeCompile = (shader) => {
      Object.assign(shader.uniforms, this.uniforms);
      shader.vertexShader = shader.vertexShader
        .replace("void main() {", `${vertexChunk}\n$&`)
        .replace("#include <begin_vertex>", "$&\nlupasPassOn();");
      shader.fragmentShader = shader.fragmentShader
        .replace("void main() {", `${studioChunk}\n$&`)
        .replace("#include <color_fragment>", "diffuseColor.rgb = lupasSideColor(diffuseColor.rgb);")
        .replace(
          "#include <opaque_fragment>",
          "gl_FragColor = lupasFinish(outgoingLight, normal, geometryViewDir);",
        );
    };
  }

  /** Sets the colour and the opacity, for the screen's theme or for white paper. */
  setLook(color: string, opacity: number, isPaper: boolean): void {
    this.color.set(color).lerp(new Color("#ffffff"), isPaper ? PAPER_WHITENING : 0);
    const transparent = opacity < 1;
    this.needsUpdate = this.transparent !== transparent;
    this.setValues({ opacity, transparent, roughness: isPaper ? ROUGHNESS.paper : ROUGHNESS.screen });
  }

  /**
   * Chooses the shading, and recompiles the shader only if it changed. `isGiven` says that the field comes
   * from the CPU.
   */
  setShading(shading: Shading | "ghost" | "residual", isGiven = false): void {
    const defines = {
      STANDARD: "",
      [`SHADING_${shading.toUpperCase()}`]: "",
      ...(isGiven && { FIELD_IS_GIVEN: "" }),
    };
    if (JSON.stringify(defines) === JSON.stringify(this.defines)) return;
    this.defines = defines;
    this.needsUpdate = true;
  }

  /** `range` is the value at the end of the scale, in the units of the geometry's frame. */
  setScale(range: number, signed: boolean): void {
    const { lupasStops, lupasSigned, lupasFieldScale } = this.uniforms;
    lupasStops.value.set(colorScale(signed).channels.flat());
    lupasSigned.value = signed;
    lupasFieldScale.value = 1 / range;
  }

  /**
   * Writes where the isoparametric lines lie, for each degree in the model, into the texture that the shader
   * reads.
   */
  setIsolines(model: Model, isolines: Isolines): void {
    const { lupasIsolines, lupasIsolineCounts } = this.uniforms;
    DIRECTIONS.forEach((direction, axis) => {
      const kernel = kernelOf(model[direction]);
      // The lines of degree 0 are those of splines.
      for (const degree of [0, ...netDegrees(model.patches)[direction]]) {
        isolinePositions(
          kernel,
          degree,
          isolines[direction],
          degree === 0 ? "shape" : isolines.spacing,
        ).forEach((x, line) => {
          (lupasIsolines.value.image.data as Float32Array)[4 * (LINE_ROOM * degree + line) + axis] = x;
        });
      }
    });
    lupasIsolines.value.needsUpdate = true;
    lupasIsolineCounts.value.set(isolines.u, isolines.v);
  }

  /** The patches from `first` up to `end` are selected. */
  setHighlights(
    color: string,
    [first = 0, end = 0]: readonly number[],
    probe: { patch: number; x: number; y: number } | null,
  ): void {
    const { lupasAccent, lupasSelected, lupasProbe } = this.uniforms;
    lupasAccent.value.set(color);
    lupasSelected.value.set(first, end);
    lupasProbe.value.set(probe?.patch ?? -1, probe?.x ?? 0, probe?.y ?? 0);
  }

  /** Shows which way u and v run, and the one that is pointed at more strongly. */
  setPointed(pointed: Direction | null): void {
    this.uniforms.lupasPointed.value = pointed ? DIRECTIONS.indexOf(pointed) : -1;
    if (pointed) this.uniforms.lupasPointedColor.value.set(DIRECTION_COLORS[pointed]);
  }

  override dispose(): void {
    this.uniforms.lupasIsolines.value.dispose();
    super.dispose();
  }
}
