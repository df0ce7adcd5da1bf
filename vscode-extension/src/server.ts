// Starts, stops and talks to the language server.
import { execFile } from 'node:child_process';
import { isAbsolute } from 'node:path';
import { promisify } from 'node:util';
import * as vscode from 'vscode';
import {
  DidChangeConfigurationNotification, LanguageClient, MessageType, RevealOutputChannelOn, ShowMessageNotification, State,
  type NotificationType, type RequestParam, type RequestType, type ShowMessageParams, type WorkspaceEdit,
} from 'vscode-languageclient/node';
import { isShader, shaderSelector } from './documents';
import { inactiveRegions, listingViewCommand, samplerViewCommand, targetChanged, type InactiveRegions, type Target } from './protocol';
import { programPath, section, serverSettings } from './settings';
import { messageOf, withoutLinks } from './text';

const versionTimeout = 30_000;

export class Server {
  readonly log = vscode.window.createOutputChannel('HLSL Language Server', { log: true });
  private readonly targets = new vscode.EventEmitter<Target>();
  private readonly regions = new vscode.EventEmitter<InactiveRegions>();
  private readonly opens = new vscode.EventEmitter<vscode.TextDocument>();
  private readonly stops = new vscode.EventEmitter<void>();
  readonly onTargetChanged = this.targets.event;
  readonly onInactiveRegions = this.regions.event;
  /** Fires once the server has been sent a document. */
  readonly onOpened = this.opens.event;
  /** Fires when what the server has said no longer holds. */
  readonly onStopped = this.stops.event;

  private client: LanguageClient | undefined;
  /** The latest start or stop. They run one after another, and it is undefined until a shader is opened. */
  private transition: Promise<void> | undefined;

  constructor(private readonly context: vscode.ExtensionContext) {
    const startFor = (document: vscode.TextDocument): void => {
      if (!this.transition && isShader(document)) void this.restart();
    };
    const restartIfStarted = (): void => {
      if (this.transition) void this.restart();
    };
    context.subscriptions.push(
      this.log,
      vscode.workspace.onDidOpenTextDocument(startFor),
      vscode.workspace.onDidGrantWorkspaceTrust(restartIfStarted),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(`${section}.server.path`)) restartIfStarted();
      }),
    );
    vscode.workspace.textDocuments.forEach(startFor);
  }

  restart(): Promise<void> {
    return (this.transition = this.stop().then(() => this.start()));
  }

  stop(): Promise<void> {
    return (this.transition = Promise.resolve(this.transition).then(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose().catch((error: unknown) => this.log.warn(`The server did not stop cleanly: ${messageOf(error)}`));
    }));
  }

  async request<P, R>(type: RequestType<P, R, void>, params: RequestParam<P>, token?: vscode.CancellationToken): Promise<R> {
    await this.transition;
    if (!this.client?.isRunning()) throw new Error('the server is not running; try "HLSL: Restart Server"');
    return this.client.sendRequest(type, params, token);
  }

  async notify<P>(type: NotificationType<P>, params: RequestParam<P>): Promise<void> {
    await this.transition;
    if (this.client?.isRunning()) await this.client.sendNotification(type, params);
  }

  /** For what needs the server although no shader is open. */
  ensureStarted(): Promise<void> {
    return this.transition ?? this.restart();
  }

  get path(): string {
    return programPath('server.path') || this.context.asAbsolutePath(process.platform === 'win32' ? 'server/hlsl-lsp.exe' : 'server/hlsl-lsp');
  }

  /** Applies an edit as the server wrote it. */
  async applyEdit(edit: WorkspaceEdit): Promise<boolean> {
    const converted = await this.client?.protocol2CodeConverter.asWorkspaceEdit(edit);
    return converted !== undefined && vscode.workspace.applyEdit(converted);
  }

  private async start(): Promise<void> {
    const named = programPath('server.path');
    const { path } = this;
    try {
      this.log.info(`Starting ${path}: ${await versionOf(path)}`);
      this.client = this.createClient(path);
      await this.client.start();
    } catch (error) {
      const advice = named ? `Correct or clear the setting ${section}.server.path.` : `Install the VSIX for this platform, or set ${section}.server.path.`;
      void this.reportFailure(`The HLSL server ${path} cannot start: ${messageOf(error)}. ${advice}`);
    }
  }

  private async reportFailure(message: string): Promise<void> {
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(withoutLinks(message), 'Open Settings', 'Show Log');
    if (choice === 'Show Log') this.log.show();
    if (choice === 'Open Settings') await vscode.commands.executeCommand('workbench.action.openSettings', `${section}.server.path`);
  }

  private createClient(command: string): LanguageClient {
    const client: LanguageClient = new LanguageClient(section, 'HLSL Language Server', { command, args: ['serve'] }, {
      documentSelector: shaderSelector,
      diagnosticCollectionName: section,
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      markdown: { isTrusted: { enabledCommands: [listingViewCommand, samplerViewCommand] } },
      initializationOptions: () => ({
        ...serverSettings(),
        trusted: vscode.workspace.isTrusted,
        client: {
          images: true, commandLinks: true, views: true, tests: true, inactiveRegions: true,
          signatureHelpCommand: 'editor.action.triggerParameterHints',
        },
      }),
      middleware: {
        didOpen: async (document, next) => {
          await next(document);
          this.opens.fire(document);
        },
        workspace: {
          configuration: (params) => params.items.map(serverSettings),
          didChangeConfiguration: () => client.sendNotification(DidChangeConfigurationNotification.type, { settings: { [section]: serverSettings() } }),
        },
      },
    });
    client.onNotification(targetChanged, (target) => this.targets.fire(target));
    client.onNotification(inactiveRegions, (regions) => this.regions.fire(regions));
    client.onNotification(ShowMessageNotification.type, showMessage);
    client.onDidChangeState(({ oldState }) => {
      if (oldState === State.Running) this.stops.fire();
    });
    return client;
  }
}

function showMessage({ type, message }: ShowMessageParams): void {
  const text = withoutLinks(message);
  if (type === MessageType.Error) void vscode.window.showErrorMessage(text);
  else if (type === MessageType.Warning) void vscode.window.showWarningMessage(text);
  else void vscode.window.showInformationMessage(text);
}

/** A trial run names the cause of a failure, where the client library would only retry. */
async function versionOf(path: string): Promise<string> {
  if (!isAbsolute(path)) throw new Error('the path is not absolute');
  const { stdout } = await promisify(execFile)(path, ['--version'], { timeout: versionTimeout, windowsHide: true }).catch((error: unknown) => {
    const { code, killed } = error as { code?: unknown; killed?: boolean };
    if (code === 'ENOENT') throw new Error('there is no such file');
    if (code === 'EACCES') throw new Error('it is not executable');
    throw new Error(killed ? 'it does not answer' : messageOf(error).trim());
  });
  // Another project installs a program of the same name.
  if (!/^hlsl-lsp \S+ \(\w+\/\w+\)/.test(stdout)) throw new Error('it is a different program');
  return stdout.trim();
}
