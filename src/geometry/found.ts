/** A list of periodic images: which particle each is of, and where it lies. It is reused. */
export class Found {
  count = 0;
  indices = new Int32Array(16);
  /** x, y and z of each image in turn, from the centre of the particle that was asked about. */
  offsets = new Float64Array(3 * 16);

  add(index: number, dx: number, dy: number, dz: number): void {
    if (this.count === this.indices.length) {
      this.grow();
    }
    const place = this.count++;
    this.indices[place] = index;
    this.offsets[3 * place] = dx;
    this.offsets[3 * place + 1] = dy;
    this.offsets[3 * place + 2] = dz;
  }

  private grow(): void {
    const { indices, offsets } = this;
    this.indices = new Int32Array(2 * indices.length);
    this.indices.set(indices);
    this.offsets = new Float64Array(2 * offsets.length);
    this.offsets.set(offsets);
  }
}
