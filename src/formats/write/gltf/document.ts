import {
  Document,
  type Accessor,
  type GLTF,
  type Material,
  type Node,
  type Primitive,
} from "@gltf-transform/core";
import type { Model } from "../../../geometry/model.ts";
import { scale } from "../../../geometry/vector.ts";
import { SWEEP_SECONDS } from "../sweep.ts";
import type { Part, Parts } from "./parts.ts";

/** glTF's numbers for the kinds of primitive. */
const MODES = { lines: 1, triangles: 4 } as const;
/** With fewer vertices than this, indices take 16 bits. The value 65,535 itself is reserved. */
const MOST_SHORT_INDICES = 0xffff;

/** The model as a glTF document: a node for the surface and one for each kind of line, whose rotation turns a z-up model to glTF's y-up. */
export function buildDocument(
  model: Model,
  { parts, keyframeNames, origin, isTurned, metres }: Omit<Parts, "notes">,
): Document {
  const document = new Document();
  document.getRoot().setExtras({ lupas: model }).getAsset().generator = "Lupas";
  document.createBuffer();
  const name = model.name ?? "Surface";
  const [x, y, z] = scale(origin, metres);
  const scene = document.createScene(name);
  const nodes = parts.map((part, k) => {
    const own = k === 0 ? name : part.name;
    const mesh = document
      .createMesh(own)
      .setWeights(keyframeNames.map(() => 0))
      .addPrimitive(primitiveOf(document, part, keyframeNames));
    const node = document
      .createNode(own)
      .setMesh(mesh)
      .setTranslation([x, y, z])
      .setScale([metres, metres, metres]);
    // A quarter turn about x. Unlike −y, 0 − y never gives a negative zero.
    if (isTurned) node.setRotation([-Math.SQRT1_2, 0, 0, Math.SQRT1_2]).setTranslation([x, z, 0 - y]);
    scene.addChild(node);
    return node;
  });
  document.getRoot().setDefaultScene(scene);
  if (keyframeNames.length > 0) animate(document, nodes, keyframeNames.length);
  return document;
}

function primitiveOf(document: Document, part: Part, keyframeNames: readonly string[]): Primitive {
  const { kind, indices, attributes, targets } = part;
  const areFew = attributes.POSITION.length / 3 < MOST_SHORT_INDICES;
  const primitive = document
    .createPrimitive()
    .setMode(MODES[kind])
    .setMaterial(materialOf(document, part))
    .setIndices(accessorOf(document, "SCALAR", areFew ? Uint16Array.from(indices) : indices));
  for (const [semantic, values] of Object.entries(attributes)) {
    primitive.setAttribute(
      semantic,
      accessorOf(document, semantic === "TEXCOORD_0" ? "VEC2" : "VEC3", values),
    );
  }
  targets.forEach((offsets, keyframe) => {
    const target = document.createPrimitiveTarget(keyframeNames[keyframe]);
    for (const [semantic, values] of Object.entries(offsets)) {
      target.setAttribute(semantic, accessorOf(document, "VEC3", values));
    }
    primitive.addTarget(target);
  });
  return primitive;
}

function materialOf(document: Document, { name, kind, attributes }: Part): Material {
  const material = document.createMaterial(name).setMetallicFactor(0);
  if (kind === "lines") return material.setBaseColorFactor([0.01, 0.02, 0.04, 1]);
  material.setRoughnessFactor(0.4).setDoubleSided(true);
  // The base colour would tint the vertex colours.
  return "COLOR_0" in attributes ? material : material.setBaseColorFactor([0.07, 0.36, 0.5, 1]);
}

/** Plays the morph targets one after another, there and back. */
function animate(document: Document, nodes: readonly Node[], count: number): void {
  const keys = 2 * count - 1;
  const times = new Float32Array(keys).map((_, key) => (SWEEP_SECONDS * key) / (keys - 1));
  const weights = new Float32Array(keys * count);
  // At each key, one target has the weight 1 and all the others 0.
  for (let key = 0; key < keys; key++) weights[key * count + Math.min(key, keys - 1 - key)] = 1;
  const sampler = document
    .createAnimationSampler()
    .setInput(accessorOf(document, "SCALAR", times))
    .setOutput(accessorOf(document, "SCALAR", weights));
  const animation = document.createAnimation("Sweep").addSampler(sampler);
  for (const node of nodes)
    animation.addChannel(
      document.createAnimationChannel().setTargetNode(node).setTargetPath("weights").setSampler(sampler),
    );
}

function accessorOf(
  document: Document,
  type: GLTF.AccessorType,
  values: Float32Array | Uint32Array | Uint16Array,
): Accessor {
  const [buffer] = document.getRoot().listBuffers();
  return document
    .createAccessor()
    .setBuffer(buffer)
    .setType(type)
    .setArray(values as Float32Array<ArrayBuffer>);
}
