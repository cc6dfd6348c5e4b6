import {
  Color,
  DoubleSide,
  MeshStandardMaterial,
  Vector2,
  Vector3,
  type MeshStandardMaterialParameters,
} from "three";
import analysisChunk from "../../../../../shaders/analysis.vert.glsl?raw";
import studioChunk from "../../../../../shaders/studio.frag.glsl?raw";
import { LIMITS } from "../../../../basis/arguments.ts";
import { kernelOf } from "../../../../basis/basis.ts";
import { DIRECTIONS, netDegrees, type Model } from "../../../../geometry/model.ts";
import type { PointRef } from "../../../../geometry/operations/edit-points.ts";
import { colorScale } from "../../../../mesh/color-scale.ts";
import { isolinePositions, type Isolines } from "../../../../mesh/lines.ts";
import { FloatTexture, NetTexture } from "../../../../three/textures.ts";
import type { Shading } from "../../../state/settings.ts";

/** Texels for each degree's lines; the fragment shader relies on it. */
const LINE_ROOM = 256;

/** The lit material of both paths, with the analysis shadings and the lines that lie on the surface. */
export class StudioMaterial extends MeshStandardMaterial {
  readonly uniforms = {
    lupasBackColor: { value: new Color("#ffc078") },
    lupasAccent: { value: new Color() },
    lupasStops: { value: new Float32Array(15) },
    lupasSigned: { value: false },
    lupasFieldScale: { value: 1 },
    lupasMarks: new FloatTexture(),
    lupasIsolines: new FloatTexture(),
    lupasIsolineCounts: { value: new Vector2() },
    lupasPixelRatio: { value: 1 },
    lupasSelected: { value: -1 },
    lupasProbe: { value: new Vector3(-1, 0, 0) },
  };

  constructor(parameters: MeshStandardMaterialParameters = {}) {
    // The offset lets lines that lie in the surface, such as the wireframe, win the depth test.
    super({
      color: "#27b0c9",
      roughness: 0.36,
      side: DoubleSide,
      forceSinglePass: true,
      polygonOffset: true,
      polygonOffsetFactor: 1.5,
      polygonOffsetUnits: 2,
      ...parameters,
    });
    this.uniforms.lupasIsolines.reserve(LINE_ROOM * (LIMITS.degree + 1));
    this.onBeforeRender = (renderer) => void (this.uniforms.lupasPixelRatio.value = renderer.getPixelRatio());
    this.onBeforeCompile = (shader) => {
      Object.assign(shader.uniforms, this.uniforms);
      shader.vertexShader = shader.vertexShader
        .replace("void main() {", `${analysisChunk}\n$&`)
        .replace("#include <begin_vertex>", "$&\nlupasAnalyse(lupas, normal);");
      shader.fragmentShader = shader.fragmentShader
        .replace("void main() {", `${studioChunk}\n$&`)
        .replace("#include <color_fragment>", "diffuseColor.rgb = lupasSideColor(diffuseColor.rgb);")
        .replace(
          "#include <opaque_fragment>",
          "gl_FragColor = lupasFinish(outgoingLight, normal, geometryViewDir);",
        );
    };
  }

  setShading(shading: Shading | "ghost" | "residual"): void {
    const define = `SHADING_${shading.toUpperCase()}`;
    if (this.defines && define in this.defines) return;
    this.defines = { STANDARD: "", [define]: "" };
    this.needsUpdate = true;
  }

  /** `range` is the value at the end of the scale, in the units of the geometry's frame. */
  setScale(range: number, signed: boolean): void {
    const { lupasStops, lupasSigned, lupasFieldScale } = this.uniforms;
    lupasStops.value.set(colorScale(signed).channels.flat());
    lupasSigned.value = signed;
    lupasFieldScale.value = 1 / range;
  }

  setIsolines(model: Model, isolines: Isolines): void {
    const { lupasIsolines, lupasIsolineCounts } = this.uniforms;
    DIRECTIONS.forEach((direction, axis) => {
      const kernel = kernelOf(model[direction]);
      for (const degree of netDegrees(model.patches)[direction]) {
        isolinePositions(kernel, degree, isolines[direction], isolines.spacing).forEach((x, line) => {
          lupasIsolines.data[4 * (LINE_ROOM * degree + line) + axis] = x;
        });
      }
    });
    lupasIsolines.upload();
    lupasIsolineCounts.value.set(isolines.u, isolines.v);
  }

  /** Patches are named by their first texel. */
  setHighlights(
    color: string,
    selected: number | undefined,
    probe: { net: number; x: number; y: number } | null,
  ): void {
    const { lupasAccent, lupasSelected, lupasProbe } = this.uniforms;
    lupasAccent.value.set(color);
    lupasSelected.value = selected ?? -1;
    lupasProbe.value.set(probe?.net ?? -1, probe?.x ?? 0, probe?.y ?? 0);
  }

  markPoints(nets: NetTexture, points: readonly PointRef[]): void {
    const { lupasMarks } = this.uniforms;
    lupasMarks.reserve(nets.data.length / 4);
    lupasMarks.data.fill(0);
    for (const point of points) lupasMarks.data[4 * nets.texelOf(point)] = 1;
    lupasMarks.upload();
  }

  override dispose(): void {
    this.uniforms.lupasMarks.dispose();
    this.uniforms.lupasIsolines.dispose();
    super.dispose();
  }
}
