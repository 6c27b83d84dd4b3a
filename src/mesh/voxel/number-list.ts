/** A growing list outside the JavaScript heap, where the collector would copy it again and again. */
export class NumberList {
  length = 0;
  /** Valid up to `length`, and until the next `push`. */
  values = new Float64Array(1024);

  push(value: number): void {
    if (this.length === this.values.length) {
      this.grow();
    }
    this.values[this.length++] = value;
  }

  private grow(): void {
    const values = new Float64Array(2 * this.length);
    values.set(this.values);
    this.values = values;
  }
}
