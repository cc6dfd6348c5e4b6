import {
  Document,
  type Accessor,
  type GLTF,
  type Material,
  type Node,
  type Primitive,
} from "@gltf-transform/core";
import type { Model } from "../../../geometry/model.ts";
import { MILLIMETRES, unitOf } from "../../../geometry/units.ts";
import { scale } from "../../../geometry/vector.ts";
import { SWEEP_SECONDS } from "../sweep.ts";
import type { Part, Parts } from "./parts.ts";

const MODES = { lines: 1, triangles: 4 } as const;
/** 65,535 itself is reserved. */
const MOST_SHORT_INDICES = 0xffff;

/** The model as a glTF document: one node, whose rotation turns a z-up model to glTF's y-up. */
export function buildDocument(
  model: Model,
  { parts, keyframeNames, origin }: Omit<Parts, "notes">,
): Document {
  const document = new Document();
  document.getRoot().setExtras({ lupas: model }).getAsset().generator = "Lupas";
  document.createBuffer();
  const name = model.name ?? "Surface";
  const mesh = document.createMesh(name).setWeights(keyframeNames.map(() => 0));
  for (const part of parts) mesh.addPrimitive(primitiveOf(document, part, keyframeNames));

  // glTF is in metres.
  const metres = MILLIMETRES[unitOf(model) ?? "m"] / 1000;
  const [x, y, z] = scale(origin, metres);
  const node = document
    .createNode(name)
    .setMesh(mesh)
    .setTranslation([x, y, z])
    .setScale([metres, metres, metres]);
  if (model.up === "z") node.setRotation([-Math.SQRT1_2, 0, 0, Math.SQRT1_2]).setTranslation([x, z, 0 - y]);
  document.getRoot().setDefaultScene(document.createScene(name).addChild(node));
  if (keyframeNames.length > 0) animate(document, node, keyframeNames.length);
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
function animate(document: Document, node: Node, count: number): void {
  const keys = 2 * count - 1;
  const times = new Float32Array(keys).map((_, key) => (SWEEP_SECONDS * key) / (keys - 1));
  const weights = new Float32Array(keys * count);
  for (let key = 0; key < keys; key++) weights[key * count + Math.min(key, keys - 1 - key)] = 1;
  const sampler = document
    .createAnimationSampler()
    .setInput(accessorOf(document, "SCALAR", times))
    .setOutput(accessorOf(document, "SCALAR", weights));
  const channel = document
    .createAnimationChannel()
    .setTargetNode(node)
    .setTargetPath("weights")
    .setSampler(sampler);
  document.createAnimation("Sweep").addSampler(sampler).addChannel(channel);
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
