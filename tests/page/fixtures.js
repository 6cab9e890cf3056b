// Every test gets the real service, and fails on a console error or a request to another host.

import { test as base, expect } from "@playwright/test";
import { Server } from "./launch.js";
import { Visitor } from "./visitor.js";

export { expect };

export const test = base.extend({
  sharedServer: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
    async ({}, use) => {
      const server = await new Server().start();
      await use(server);
      await server.remove();
    },
    { scope: "worker" },
  ],

  /** A test that gives a setting has a server to itself. */
  setting: [null, { option: true }],

  server: async ({ sharedServer, setting }, use) => {
    const own = setting && (await new Server(setting).start());
    await use(own ?? sharedServer);
    await own?.remove();
  },

  baseURL: ({ server }, use) => use(server.url),

  visitor: async ({ page, server }, use) => {
    const visitor = new Visitor(page);
    const faults = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => {
      if (message.type() !== "error" || visitor.expectedFailure?.test(message.text())) return;
      faults.push(`${message.text()} (${message.location().url})`);
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== server.url) faults.push(request.url());
    });
    await use(visitor);
    await server.cancelAll();
    expect(faults).toEqual([]);
  },
});
