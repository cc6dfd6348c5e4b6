import type { Material } from "three";
import surfaceChunk from "../../shaders/surface.vert.glsl?raw";
import { SurfaceGeometry } from "./surface-geometry.ts";

const MAIN = /void\s+main\s*\(\s*\)\s*\{/;

/** Locals that hide the two attributes, so the rest of any vertex shader works unchanged. */
const PLACEMENT = `
  vec3 lupasPoint = position, lupasFacing = normal;
  LupasJet lupas;
  if (lupasOnGpu) {
    lupas = lupasEvaluate();
    lupasPoint = lupas.point;
    lupasFacing = lupasNormal(lupas);
  }
  vec3 position = lupasPoint, normal = lupasFacing;
`;

interface Attachment {
  readonly geometry: SurfaceGeometry;
  /** What the material did before it was first attached, so that attaching it again does not stack. */
  readonly original: Pick<Material, "onBeforeCompile"> & { readonly key: string };
}

const attachments = new WeakMap<Material, Attachment>();

/** Makes a material's vertex shader place the surface. Its own `onBeforeCompile` still runs, afterwards. */
export function attachSurfaceShader<M extends Material>(material: M, geometry: SurfaceGeometry): M {
  const before = attachments.get(material);
  if (before?.geometry === geometry) return material;
  const original = before?.original ?? {
    onBeforeCompile: material.onBeforeCompile,
    key: material.customProgramCacheKey(),
  };
  attachments.set(material, { geometry, original });
  // A compiled material keeps its uniforms, so one that moves to another surface needs a program of its own.
  const key = `lupas ${before ? geometry.uuid : ""} ${original.key}`;
  material.customProgramCacheKey = () => key;
  material.onBeforeCompile = (shader, renderer) => {
    Object.assign(shader.uniforms, geometry.uniforms);
    shader.vertexShader = shader.vertexShader.replace(MAIN, (main) => `${surfaceChunk}\n${main}${PLACEMENT}`);
    original.onBeforeCompile.call(material, shader, renderer);
  };
  material.needsUpdate = true;
  return material;
}
