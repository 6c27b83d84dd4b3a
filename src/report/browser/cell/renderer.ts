import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Cell } from '#numerics/geometry/cell';
import { normalizeCell } from '#numerics/geometry/cell';
import { element } from '../dom.js';
import { cellObject, disposeObject } from './object.js';

const VIEW_ANGLE = 22;
const FIRST_VIEW = new THREE.Vector3(1, 0.62, 0.5);
const AXIS_NAMES = ['x', 'y', 'z'];

/** Browsers allow a page few WebGL contexts, so one renderer shows whichever cell is wanted. */
export class CellRenderer {
  /** Names the three edges that leave the origin. */
  readonly labels = AXIS_NAMES.map((name) => element('span', { className: 'axis' }, name));
  private readonly renderer: THREE.WebGLRenderer;
  private readonly scene = new THREE.Scene();
  private readonly camera = new THREE.PerspectiveCamera(VIEW_ANGLE);
  private readonly controls: OrbitControls;
  private shown: { key: string; object: THREE.Group; size: THREE.Vector3 } | undefined;
  private isRenderDue = false;

  constructor(
    readonly canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
  ) {
    const { scene, camera } = this;
    this.renderer = new THREE.WebGLRenderer({ canvas, context });
    this.renderer.localClippingEnabled = true;
    this.renderer.setClearColor('white');
    const lamp = new THREE.DirectionalLight('white', 1.7);
    lamp.position.set(-0.5, 0.8, 1);
    camera.add(lamp, lamp.target);
    camera.up.set(0, 0, 1);
    camera.position.copy(FIRST_VIEW);
    const sky = new THREE.HemisphereLight('white', '#9aa0a8', 1.7);
    sky.position.set(0, 0, 1);
    scene.add(camera, sky);
    this.controls = new OrbitControls(camera, canvas);
    // The wheel, and a finger that moves up or down, go on scrolling the page.
    Object.assign(this.controls, { enableZoom: false, enablePan: false });
    canvas.style.touchAction = 'pan-y';
    this.controls.addEventListener('change', () => this.renderSoon());
  }

  /** Keeps the direction from which the reader looks. */
  show(cell: Cell, width: number, height: number): void {
    const key = JSON.stringify(cell);
    if (key !== this.shown?.key) {
      this.replaceObject(key, cell);
    }
    this.camera.aspect = width / height;
    this.camera.updateProjectionMatrix();
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(width, height, false);
    this.render();
  }

  /** At print resolution. */
  screenshot(): Promise<Blob | null> {
    const pixelRatio = this.renderer.getPixelRatio();
    this.renderer.setPixelRatio(3);
    this.render();
    const blob = new Promise<Blob | null>((resolve) => this.canvas.toBlob(resolve));
    this.renderer.setPixelRatio(pixelRatio);
    this.renderSoon();
    return blob;
  }

  private replaceObject(key: string, cell: Cell): void {
    const { scene, camera, controls } = this;
    if (this.shown) {
      scene.remove(this.shown.object);
      disposeObject(this.shown.object);
    }
    // Scaled to a diagonal of 2, since lengths may be nanometres and shaders are imprecise.
    const object = cellObject(normalizeCell(cell, Math.hypot(...cell.size) / 2));
    const size = new THREE.Vector3(...cell.size).setLength(2);
    this.shown = { key, object, size };
    scene.add(object);
    const distance = 1.02 / Math.sin((VIEW_ANGLE * Math.PI) / 360);
    const towardsEye = camera.position.clone().sub(controls.target).setLength(distance);
    controls.target.copy(size).divideScalar(2);
    camera.position.copy(controls.target).add(towardsEye);
    [camera.near, camera.far] = [distance - 1.5, distance + 1.5];
    controls.update();
  }

  private renderSoon(): void {
    if (!this.isRenderDue) {
      this.isRenderDue = true;
      requestAnimationFrame(() => {
        this.isRenderDue = false;
        this.render();
      });
    }
  }

  private render(): void {
    this.renderer.render(this.scene, this.camera);
    this.labels.forEach((label, axis) => {
      const edge = this.shown?.size.getComponent(axis) ?? 0;
      const spot = new THREE.Vector3().setComponent(axis, edge + 0.09).project(this.camera);
      label.style.left = `${50 * (1 + spot.x)}%`;
      label.style.top = `${50 * (1 - spot.y)}%`;
    });
  }
}
