// A user's page, which the tests bundle with one version of three.js or another.
import * as THREE from "three";
import { GLTFExporter } from "three/addons/exporters/GLTFExporter.js";
import { EffectComposer } from "three/addons/postprocessing/EffectComposer.js";
import { OutlinePass } from "three/addons/postprocessing/OutlinePass.js";
import { RenderPass } from "three/addons/postprocessing/RenderPass.js";
import { SSAOPass } from "three/addons/postprocessing/SSAOPass.js";
import { WebGPURenderer } from "three/webgpu";
import { parseModel, presets, tessellate, typedBasis } from "../../src/index.ts";
import { LupasSurface } from "../../src/three/index.ts";

const SIDE = 96;
const classical = (model) => ({ ...model, u: presets.bezier(), v: presets.bezier() });
const shared = new THREE.WebGLRenderer();

/** Counts the times that the GPU evaluates a surface. */
let evaluations = 0;
const { beginTransformFeedback } = WebGL2RenderingContext.prototype;
WebGL2RenderingContext.prototype.beginTransformFeedback = function (mode) {
  evaluations++;
  beginTransformFeedback.call(this, mode);
};

/** Draws and changes it until its next change goes to the GPU. */
async function warmUp(surface, draw) {
  for (const q of [0.9, 0.8]) {
    await draw();
    surface.update({ ...surface.model, u: presets.lupasQ(q) });
  }
  await draw();
}

/** The vertices that the GPU wrote, read back from its buffers, in model coordinates. */
window.readVertices = async (json, segments, refine) => {
  const model = parseModel(json);
  const surface = new LupasSurface(refine ? model : classical(model), { segments, autoRefine: false });
  surface.mesh.frustumCulled = false;
  await warmUp(surface, () => shared.render(surface, new THREE.PerspectiveCamera()));
  const before = evaluations;
  surface.update(model);
  if (evaluations === before) throw new Error("the GPU did not evaluate it");
  const [gl, { geometry, position: origin }] = [shared.getContext(), surface.mesh];
  const { count } = geometry.attributes.position;
  const [positions, normals] = ["position", "normal"].map((name) => {
    const values = new Float32Array(3 * count);
    gl.bindBuffer(gl.COPY_READ_BUFFER, geometry.buffers[name]);
    gl.getBufferSubData(gl.COPY_READ_BUFFER, 0, values);
    gl.bindBuffer(gl.COPY_READ_BUFFER, null);
    return Array.from({ length: count }, (_, k) => Array.from(values.subarray(3 * k, 3 * k + 3)));
  });
  surface.dispose();
  return {
    positions: positions.map((point) => point.map((value, axis) => origin.getComponent(axis) + value)),
    normals,
  };
};

const composed =
  (makePass) =>
  ({ renderer, scene, camera, mesh }) => {
    const composer = new EffectComposer(renderer);
    composer.addPass(new RenderPass(scene, camera));
    composer.addPass(makePass(scene, camera, mesh));
    return () => composer.render();
  };

/** Each changes the scene, and may return its own way to draw it. */
const USES = {
  "a shadow": ({ renderer, mesh, floor, sun }) =>
    void (renderer.shadowMap.enabled = mesh.castShadow = floor.receiveShadow = sun.castShadow = true),
  overrideMaterial: ({ scene }) => void (scene.overrideMaterial = new THREE.MeshNormalMaterial()),
  OutlinePass: composed(
    (scene, camera, mesh) => new OutlinePass(new THREE.Vector2(SIDE, SIDE), scene, camera, [mesh]),
  ),
  SSAOPass: composed((scene, camera) =>
    Object.assign(new SSAOPass(scene, camera, SIDE, SIDE), { output: SSAOPass.OUTPUT.Normal }),
  ),
  "void main(void)": ({ mesh }) =>
    void (mesh.material = new THREE.ShaderMaterial({
      vertexShader:
        "varying vec3 at; void main(void) { at = position; gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }",
      fragmentShader: "varying vec3 at; void main(void) { gl_FragColor = vec4(abs(at), 1.0); }",
    })),
  "a shared material": ({ mesh, floor }) => void (floor.material = mesh.material),
  "a late onBeforeCompile": ({ mesh }) =>
    void (mesh.material.onBeforeCompile = (shader) =>
      (shader.vertexShader = shader.vertexShader.replace(
        "#include <begin_vertex>",
        "$&\ntransformed.x *= 0.5;",
      ))),
  displacement: ({ mesh }) => {
    const displacementMap = Object.assign(new THREE.DataTexture(Uint8Array.of(255, 255, 255, 255), 1, 1), {
      needsUpdate: true,
    });
    mesh.material.setValues({ displacementMap, displacementScale: 0.3 });
  },
  "a second renderer":
    ({ renderer, scene, camera }) =>
    () => (shared.render(scene, camera), renderer.render(scene, camera)),
  // It stays bound between frames, as one does in WebXR.
  "an empty render target":
    ({ renderer, scene, camera }) =>
    () => {
      renderer.setRenderTarget(null);
      renderer.render(scene, camera);
      renderer.setRenderTarget(new THREE.WebGLRenderTarget(0, 0));
    },
  "small textures": () => undefined,
  // Older versions take no light from the main bundle.
  WebGPURenderer: ({ mesh, floor, sun }) => {
    mesh.material = new THREE.MeshNormalMaterial();
    floor.visible = sun.visible = false;
  },
};

/**
 * Draws a surface just after a change of q, and an ordinary mesh of that shape, in one of the ways above. Returns the
 * share of pixels that differ from that mesh and from the shape before, and how often the GPU evaluated it.
 */
window.compareUse = async (use, json) => {
  const model = parseModel(json);
  const renderer =
    use === "WebGPURenderer" ? new WebGPURenderer({ forceWebGL: true }) : new THREE.WebGLRenderer();
  await renderer.init?.();
  renderer.setSize(SIDE, SIDE);
  if (use === "small textures") {
    const gl = renderer.getContext();
    const ask = gl.getParameter.bind(gl);
    gl.getParameter = (name) => (name === gl.MAX_TEXTURE_SIZE ? 16 : ask(name));
  }
  const staged = (object, mesh) => {
    const camera = new THREE.PerspectiveCamera(40, 1, 1, 30).translateY(-9).translateZ(6).rotateX(1);
    const sun = new THREE.DirectionalLight("white", 3).translateX(-3).translateZ(4);
    const floor = new THREE.Mesh(new THREE.PlaneGeometry(20, 20), new THREE.MeshLambertMaterial()).translateZ(
      -2,
    );
    const scene = new THREE.Scene().add(object, sun, floor);
    mesh.material = new THREE.MeshPhongMaterial({ color: "red", side: THREE.DoubleSide });
    const draw =
      USES[use]({ renderer, scene, camera, mesh, floor, sun }) ?? (() => renderer.render(scene, camera));
    return async () => {
      // WebGPURenderer looks for changes once a frame.
      await new Promise(requestAnimationFrame);
      draw();
      const context = new OffscreenCanvas(SIDE, SIDE).getContext("2d");
      context.drawImage(renderer.domElement, 0, 0);
      return context.getImageData(0, 0, SIDE, SIDE).data;
    };
  };
  const surface = new LupasSurface(classical(model), { segments: 16, autoRefine: false });
  const drawSurface = staged(surface, surface.mesh);
  await warmUp(surface, drawSurface);
  const [old, before] = [await drawSurface(), evaluations];
  surface.update(model);
  const [drawn] = [await drawSurface(), await drawSurface()];

  const { positions, normals, uvs, indices } = tessellate(model, { segments: 16 });
  const geometry = new THREE.BufferGeometry().setIndex([...indices]);
  for (const [name, values, size] of [
    ["position", positions, 3],
    ["normal", normals, 3],
    ["uv", uvs, 2],
  ])
    geometry.setAttribute(name, new THREE.BufferAttribute(values, size));
  const plain = new THREE.Mesh(geometry);
  const wanted = await staged(plain, plain)();
  const { meshes } = await new GLTFExporter().parseAsync(new THREE.Mesh(surface.mesh.geometry));
  renderer.dispose();
  const share = (other) => drawn.filter((value, k) => Math.abs(value - other[k]) > 12).length / drawn.length;
  return {
    wrong: share(wanted),
    moved: share(old),
    evaluations: evaluations - before,
    exported: Object.keys(meshes[0].primitives[0].attributes),
  };
};

/** Milliseconds for a frame while orbiting, on each path. Reading a pixel waits for the GPU. */
window.timeFrames = async (json) => {
  const camera = new THREE.PerspectiveCamera().translateZ(3);
  const frames = [];
  for (const path of ["shader", "cpu"]) {
    const surface = new LupasSurface(parseModel(json), { path, segments: 128, autoRefine: false });
    frames.push(() => {
      const [start, gl] = [performance.now(), shared.getContext()];
      shared.render(surface.rotateZ(0.01), camera);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      return performance.now() - start;
    });
    await warmUp(surface, frames.at(-1));
  }
  const rounds = Array.from({ length: 30 }, () => frames.map((frame) => frame()));
  return frames.map((_, k) => Math.min(...rounds.map((round) => round[k])));
};

/**
 * For a step of a slider in the Lupaş family, and then in this typed one with its parameter a: the milliseconds of each
 * `update`, and of each whole frame.
 */
window.timeSliderSteps = async (json, text, path) => {
  const model = parseModel(json);
  const gl = shared.getContext();
  shared.setSize(640, 480);
  const steps = [];
  for (const basisAt of [presets.lupasQ, (a) => typedBasis(text, { a })]) {
    const surface = new LupasSurface(
      { ...model, u: basisAt(0.5), v: basisAt(0.5) },
      { path, autoRefine: false },
    );
    const { center, radius } = new THREE.Box3().setFromObject(surface).getBoundingSphere(new THREE.Sphere());
    const camera = new THREE.PerspectiveCamera();
    camera.position.copy(center).y -= 2.5 * radius;
    camera.lookAt(center);
    await warmUp(surface, () => shared.render(surface, camera));
    // No value comes twice, so that nothing is found in a cache.
    let value = 0.5;
    steps.push(() => {
      const start = performance.now();
      surface.update({ ...surface.model, u: basisAt((value += 1e-3)) });
      const update = performance.now() - start;
      shared.render(surface, camera);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      return { update, frame: performance.now() - start };
    });
  }
  const rounds = Array.from({ length: 61 }, () => steps.map((step) => step()));
  return steps.map((_, k) => rounds.map((round) => round[k]));
};
