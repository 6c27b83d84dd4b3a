export const quads = {
  kind: 'mesh',
  element: 'quad',
  coordinates: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0, 2, 1e-9, 0),
  connectivity: Int32Array.of(0, 1, 2, 3, 1, 4, 5, 2),
  cellData: [
    { name: 'a <"phase"> & more', values: Uint8Array.of(9, 0, 255).subarray(1) },
    { name: 'flux', components: ['1', '2'], values: Float32Array.of(1, 2, 3, 4.5) },
  ],
  nodeData: [{ name: 'number', values: Int32Array.of(0, -1, 2, 3, 4, 5) }],
};
