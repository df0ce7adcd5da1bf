// Puts the workspace's HLSL tests in the test view. A file is an item, and each of its tests a child.
import * as vscode from 'vscode';
import { debugTest } from './debugger';
import { asRange, isShader } from './documents';
import type { PlacedText } from './picture';
import { testFilesRequest, testsRequest, type Test, type TestsParams } from './protocol';
import type { Server } from './server';
import { messageOf } from './text';

/** Milliseconds from an edit to a new list of the file's tests. */
const listingDelay = 500;

type Outcome = Omit<Test, 'name' | 'range'>;

const gone: Outcome = { status: 'failed', failures: [{ message: 'The file no longer has this test.' }], printed: [] };

function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

export class Tests implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('hlsl-lsp', 'HLSL');
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {
    const { controller } = this;
    controller.resolveHandler = controller.refreshHandler = () => this.discover();
    controller.createRunProfile('Run', vscode.TestRunProfileKind.Run, (request, token) => this.run(request, token), true);
    controller.createRunProfile('Debug', vscode.TestRunProfileKind.Debug, (request) => this.debug(request), true);
    this.subscriptions = vscode.Disposable.from(
      controller,
      server.onOpened(({ uri }) => void this.list(uri)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (!isShader(document)) return;
        clearTimeout(this.timer);
        this.timer = setTimeout(() => void this.list(document.uri), listingDelay);
      }),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  /** For a code lens. */
  async runNamed({ textDocument: { uri }, names = [] }: TestsParams): Promise<void> {
    await this.list(vscode.Uri.parse(uri));
    const file = this.controller.items.get(vscode.Uri.parse(uri).toString());
    await this.run(new vscode.TestRunRequest(names.flatMap((name) => file?.children.get(name) ?? [])));
  }

  private async discover(): Promise<void> {
    await this.server.ensureStarted();
    const found = await this.server.request(testFilesRequest, {});
    const uris = new Set([...found.map((uri) => vscode.Uri.parse(uri).toString()), ...itemsOf(this.controller.items).map(({ id }) => id)]);
    for (const uri of uris) await this.list(vscode.Uri.parse(uri));
  }

  /** A file that is gone, or that cannot be read, has no tests. */
  private async list(uri: vscode.Uri): Promise<void> {
    const { controller } = this;
    const id = uri.toString();
    const tests = (await this.server.request(testsRequest, { textDocument: { uri: id } }).catch(() => null)) ?? [];
    if (tests.length === 0) {
      controller.items.delete(id);
      return;
    }
    const file = controller.items.get(id) ?? controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
    controller.items.add(file);
    const distinct = new Map(tests.map((test) => [test.name, test]));
    file.children.replace([...distinct.values()].map(({ name, range }) => {
      return Object.assign(file.children.get(name) ?? controller.createTestItem(name, name, uri), { range: asRange(range) });
    }));
  }

  private wanted({ include, exclude }: vscode.TestRunRequest): vscode.TestItem[] {
    const isWanted = (item: vscode.TestItem): boolean => !exclude?.includes(item);
    return (include ?? itemsOf(this.controller.items)).filter(isWanted).flatMap((item) => (item.parent ? [item] : itemsOf(item.children))).filter(isWanted);
  }

  private async run(request: vscode.TestRunRequest, token?: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const wanted = this.wanted(request);
    for (const uri of new Set(wanted.map(({ parent }) => parent?.id ?? ''))) {
      const items = wanted.filter(({ parent }) => parent?.id === uri);
      for (const item of items) run.started(item);
      try {
        const tests = await this.server.request(testsRequest, { textDocument: { uri }, run: true, names: items.map(({ id }) => id) }, token);
        for (const item of items) report(run, item, tests?.find(({ name }) => name === item.id) ?? gone);
      } catch (error) {
        if (token?.isCancellationRequested) break;
        for (const item of items) run.errored(item, new vscode.TestMessage(messageOf(error)));
      }
    }
    run.end();
  }

  private async debug(request: vscode.TestRunRequest): Promise<void> {
    const [first] = this.wanted(request);
    if (first?.uri) await debugTest(first.uri, first.id);
  }
}

function messageAt({ message, location }: PlacedText): vscode.TestMessage {
  return Object.assign(new vscode.TestMessage(message), { location: location && new vscode.Location(vscode.Uri.parse(location.uri), asRange(location.range)) });
}

function report(run: vscode.TestRun, item: vscode.TestItem, test: Outcome): void {
  // The output is a terminal, which would obey a shader's control characters.
  for (const line of [...test.printed, ...(test.reason ? [test.reason] : [])]) run.appendOutput(`${line.replace(/\p{Cc}/gu, ' ')}\r\n`, undefined, item);
  if (test.status === 'passed') run.passed(item);
  else if (test.status === 'skipped') run.skipped(item);
  else run.failed(item, test.failures.map(messageAt));
}
