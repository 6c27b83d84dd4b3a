// The node numbering of the 10-node tetrahedron.

/** The corners that each of an element's nodes 4 to 9 lies between: VTK's order, and Abaqus's. */
export const EDGE_CORNERS = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
] as const;

/** The face opposite each corner: its corners, anticlockwise from outside, then its edges. */
export const FACE_NODES = [
  [1, 2, 3, 5, 9, 8],
  [0, 3, 2, 7, 9, 6],
  [0, 1, 3, 4, 8, 7],
  [0, 2, 1, 6, 5, 4],
] as const;

/** The mid-edge node between corners i and j, at 4 i + j. */
export const NODE_BETWEEN = new Int32Array(16);
EDGE_CORNERS.forEach(([first, second], edge) => {
  NODE_BETWEEN[4 * first + second] = 4 + edge;
  NODE_BETWEEN[4 * second + first] = 4 + edge;
});
