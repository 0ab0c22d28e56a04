// Stands in for console-view.ts in a bundle for browsers, whose consoles never ask for it. See package.json.
export function installConsoleView(): void {}
