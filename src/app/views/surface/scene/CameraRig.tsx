import { OrbitControls } from "@react-three/drei";
import { useThree } from "@react-three/fiber";
import { useLayoutEffect, useMemo, useRef, type ComponentRef, type ReactNode } from "react";
import { MathUtils, OrthographicCamera, PerspectiveCamera, Vector3, type Group } from "three";
import type { Camera } from "../../../../figures/surface/camera.ts";
import { halfViewOf, type Size } from "../../../../figures/surface/projection.ts";
import { isComparing } from "../../../state/comparison.ts";
import { getState, setState, useStore } from "../../../state/store.ts";

/** How near to its target the camera may come, and how far it may go, in scene units. */
const DISTANCE_LIMITS = { least: 1e-5, most: 200 };
/** The camera stays this many radians off the poles, since a view straight down has no up. */
const POLE_GAP = 1e-4;
/** The depth range reaches this many scene units beyond the model. */
const DEPTH_MARGIN = 20;
/** The near plane is this many times closer than the target, so that it follows a zoom. */
const NEAR_PLANE_DIVISOR = 50;

/**
 * The store holds the pose: the controls write to it, and the camera follows it. `children` turn with the
 * camera.
 */
export function CameraRig({ children }: { children: ReactNode }): ReactNode {
  const orthographic = useStore((state) => state.display.orthographic);
  const comparing = useStore(isComparing);
  const size = useThree((state) => state.size);
  const canvas = useThree((state) => state.gl.domElement);
  const set = useThree((state) => state.set);
  const invalidate = useThree((state) => state.invalidate);
  const camera = useMemo(
    () => Object.assign(orthographic ? new OrthographicCamera() : new PerspectiveCamera(), { manual: true }),
    [orthographic],
  );
  const controls = useRef<ComponentRef<typeof OrbitControls>>(null);
  const followers = useRef<Group>(null);
  const isSteering = useRef(false);

  useLayoutEffect(() => {
    const follow = (): void => {
      const pose = getState().camera;
      poseCamera(camera, pose, size);
      controls.current?.target.set(...pose.target);
      followers.current?.quaternion.copy(camera.quaternion);
      invalidate();
    };
    set({ camera });
    follow();
    return useStore.subscribe((state, before) => state.camera !== before.camera && follow());
  }, [camera, size, set, invalidate]);

  const record = (): void => {
    const target = controls.current?.target;
    if (!isSteering.current || !target) return;
    storePose(camera, target);
  };

  return (
    <>
      <OrbitControls
        ref={controls}
        camera={camera}
        // The whole viewport, so that a right-drag or the wheel also works over the move gizmo.
        domElement={canvas.closest<HTMLElement>(".viewport") ?? undefined}
        enableDamping={false}
        zoomToCursor={!comparing}
        minPolarAngle={POLE_GAP}
        maxPolarAngle={Math.PI - POLE_GAP}
        onStart={() => (isSteering.current = true)}
        onChange={record}
        onEnd={() => (isSteering.current = false)}
      />
      <group ref={followers}>{children}</group>
    </>
  );
}

function storePose(camera: PerspectiveCamera | OrthographicCamera, target: Vector3): void {
  // An orthographic zoom is stored as the distance at which a perspective camera would show as much.
  const offset = camera.position.clone().sub(target).divideScalar(camera.zoom);
  offset.clampLength(DISTANCE_LIMITS.least, DISTANCE_LIMITS.most);
  setState((state) => ({
    camera: { ...state.camera, target: target.toArray(), position: offset.add(target).toArray() },
  }));
}

/** Gives a three.js camera the stored pose, and the projection for a picture of this size. */
export function poseCamera(
  camera: PerspectiveCamera | OrthographicCamera,
  pose: Camera,
  { width, height }: Size,
): void {
  const size = { width: width || 1, height: height || 1 };
  const aspect = size.width / size.height;
  const halfView = halfViewOf(size);
  const target = new Vector3(...pose.target);
  const distance = camera.position.set(...pose.position).distanceTo(target);
  camera.lookAt(target);
  camera.zoom = 1;
  camera.far = distance + target.length() + DEPTH_MARGIN;
  if (camera instanceof PerspectiveCamera) {
    Object.assign(camera, {
      aspect,
      fov: 2 * MathUtils.radToDeg(Math.atan(halfView)),
      near: distance / NEAR_PLANE_DIVISOR,
    });
  } else {
    const top = distance * halfView;
    Object.assign(camera, {
      top,
      bottom: -top,
      right: top * aspect,
      left: -top * aspect,
      near: -DEPTH_MARGIN,
    });
  }
  camera.updateProjectionMatrix();
  camera.updateMatrixWorld();
}
