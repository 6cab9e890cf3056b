/** @import * as Types from "./types.js" */

/** @implements {Types.SokodError} */
export class SokodError extends Error {
  name = "SokodError";

  /**
   * @param {Types.Problem} problem
   * @param {ErrorOptions} [options]
   */
  constructor(problem, options) {
    super(problem.detail, options);
    this.code = problem.code;
    this.detail = problem.detail;
    this.row = problem.row;
    this.col = problem.col;
    this.move = problem.move;
    this.status = problem.status;
    this.warnings = problem.warnings ?? [];
  }
}

/** @param {string} detail */
export const badOption = (detail) => new SokodError({ code: "bad_option", detail });
