// Written by `npm run generate`, from src/public.ts.
import { BinaryReader, BinaryWriter } from '@bufbuild/protobuf/wire';
import { MethodDefinition } from '@grpc/grpc-js';
import { z } from 'zod';

/** What went wrong, as far as a caller must tell cases apart. Decides the exit code and the gRPC status. */
export type FailureKind = "input" | "not-found" | "conflict" | "corrupt" | "unavailable" | "busy" | "denied" | "timeout" | "cancelled" | "internal";
/** An error whose message is written for the user, and is shown without a stack trace. */
export declare class Failure extends Error {
	readonly kind: FailureKind;
	constructor(kind: FailureKind, message: string, options?: ErrorOptions);
}
/** The user's data, settings or arguments are at fault. */
export declare class InputError extends Failure {
	constructor(message: string, options?: ErrorOptions);
}
/** A ranked line. */
export interface Finding {
	path: string;
	line: number;
	score: number;
	percentile: number;
	function: string;
	text: string;
	/** What orders a scan. It is the score where there is no history. */
	priority: number;
	reasons: string[];
}
export interface FunctionFinding {
	path: string;
	function: string;
	/** The first of its declaration. */
	line: number;
	end_line: number;
	priority: number;
	reasons: string[];
	/** Its best lines, best first. */
	lines: Finding[];
}
type Interval = [
	low: number,
	high: number
];
type Point = [
	x: number,
	y: number
];
interface Estimate {
	value: number;
	/** 95%. */
	interval: Interval;
}
type RankerName = "priority" | "code_alone" | "history_alone" | "token_count" | "chance";
interface RankerResult {
	/** The chance that a line which was fixed comes before one that was not. */
	auc: Estimate;
	/** The share of the fixed lines among the first 5% of all lines. */
	recall_at_5: Estimate;
	recall_at_20: Estimate;
	/** The share of the first 20 functions in which a line was fixed. */
	functions_fixed: Estimate;
	/** The share of all lines that is read, against the share of the fixed lines that is found. */
	curve: Point[];
}
interface BacktestFix {
	commit: string;
	date: string;
	subject: string;
	/** All that it replaced, as they were named and numbered then. */
	lines: {
		path: string;
		line: number;
	}[];
	path: string;
	line: number;
	function: string;
	text: string;
	/** From 1, among all lines. */
	rank: number;
	/** The best among the functions that it changed. */
	function_rank: number;
	/** Whether a line of it is in the first 5% of the lines, or in one of the first 20 functions. */
	caught: boolean;
}
/** What `backtest --format json` prints. */
export interface BacktestResult {
	model: string;
	repository: string;
	/** The repository was ranked as it stood at this commit, the last before `at`. */
	commit: string;
	at: string;
	until: string;
	summary: {
		files: number;
		lines: number;
		functions: number;
		fixes: number;
		fixed_lines: number;
	};
	/** Null, with the reason in `note`, where there are too few fixes. */
	rankers: Record<RankerName, RankerResult> | null;
	/** Of priority over token count, on the same resamples. */
	lead: Record<"auc" | "recall_at_20", Estimate> | null;
	note: string | null;
	/** Earliest in the ranking first. */
	fixes: BacktestFix[];
	skipped: {
		path: string;
		reason: string;
	}[];
	warnings: {
		path: string;
		message: string;
	}[];
}
interface PatchJson {
	/** A unified diff for `git apply`. */
	patch: string;
	/** The diff's exact bytes, where they are not UTF-8 and so `patch` cannot hold them. */
	patch_base64?: string;
}
interface ScanSummary {
	files: number;
	lines: number;
	functions: number;
	suppressed: number;
	/** `ignored` counts a folder as one. */
	left_out: {
		tests: number;
		generated: number;
		ignored: number;
	};
}
/** What `--format json` prints. */
export interface ScanResult {
	model: string;
	findings: Finding[];
	functions: FunctionFinding[];
	skipped: {
		path: string;
		reason: string;
	}[];
	warnings: {
		path: string;
		message: string;
	}[];
	summary: ScanSummary;
	/** Each repository whose history went into the ranking, with the length of its main line. */
	history: {
		path: string;
		commit: string;
		commits: number;
	}[];
}
export interface LineSuggestion {
	/** From 1. */
	line: number;
	/** The line as it is. */
	original: string;
	/** The whole new line, without a line end. */
	text: string;
	/** From 0 to 1, among the candidates for this line. */
	score: number;
	/** What proposed it, such as `pattern`. */
	origin: string;
}
interface CompileSummary {
	judged: number;
	rejected: number;
	/** Of the unchanged file, and of the sources that it uses. */
	errors_before: number;
}
interface CheckSummary {
	/** Candidates that the command ran on. */
	tried: number;
	timed_out: number;
	/** What ended the search. */
	stopped_by: "top" | "tries" | "time" | "no more candidates";
}
export interface SuggestResult {
	/** The language model. */
	model: string;
	/** Null for source that came as text. */
	path: string | null;
	/** Best first. With `compile` all of them compile, and with `check` all of them pass. */
	suggestions: LineSuggestion[];
	/** Null if javac was not asked. */
	compile: CompileSummary | null;
	check: CheckSummary | null;
	/** The number of the suggestion that was written, from 1. */
	applied: number | null;
	caveat: string;
}
export interface LocatedLine {
	/** From the current folder, with forward slashes. */
	path: string;
	line: number;
	/** The function around it, or the field that it initialises. */
	function: string;
	/** Trimmed. */
	text: string;
	/** Its share, from 0 to 1, of the suspicion that all ranked lines carry. */
	suspicion: number;
	reasons: string[];
}
export interface LocatedFunction {
	path: string;
	function: string;
	line: number;
	end_line: number;
	suspicion: number;
	reasons: string[];
	/** Its best lines, best first. */
	lines: LocatedLine[];
}
export interface FailedTest {
	/** `org.example.CartTest#total`, as `--test` takes it. */
	test: string;
	/** Tells apart the invocations of a parameterised test. */
	name: string;
	/** The exception's type and message. */
	message: string;
	trace: string;
}
interface LocateSummary {
	/** What the ranking rests on. */
	evidence: "coverage" | "coverage under the build" | "trace";
	failing: number;
	passing: number;
	/** How many were ranked. */
	lines: number;
	functions: number;
}
/** What `locate --format json` prints. */
export interface LocateResult {
	/** Best first. */
	findings: LocatedLine[];
	functions: LocatedFunction[];
	failed: FailedTest[];
	/** Tests that failed, passed on a second run, and were left out. */
	flaky: string[];
	warnings: string[];
	summary: LocateSummary;
}
interface LocateListing {
	/** How many lines, and how many functions: 10 unless given. */
	top?: number;
	all?: boolean;
	/** What text and SARIF list. The other formats have both. */
	by?: "line" | "function";
}
interface SearchSummary {
	/** Patches that were compiled, or that javac refused. */
	tried: number;
	compiled: number;
	/** In our own JVM. */
	passed: number;
	seconds: number;
	stopped_by: "found" | "time" | "no more candidates" | "interruption";
}
export interface PassingFix extends PatchJson {
	/** Where it came from, in a few words. */
	origin: string;
	/** The tests that it was tried on, as `CLASS#METHOD`. */
	tests: string[];
	/** How many of them ran the changed lines. */
	covering: number;
	/** By the real build, in a copy. False only after an interruption. */
	confirmed: boolean;
	warnings: string[];
}
/** What `fix --format json` prints. */
export interface FixResult {
	/** Best first. */
	fixes: PassingFix[];
	/** The number of the fix that was written, from 1. */
	applied: number | null;
	failed: FailedTest[];
	search: SearchSummary;
	/** The first lines that `locate` ranks. */
	findings: LocatedLine[];
	warnings: string[];
	caveat: string;
}
export interface CallOptions {
	timeoutMs?: number;
	signal?: AbortSignal;
}
declare const Split: {
	readonly SPLIT_UNSPECIFIED: 0;
	readonly SPLIT_TRAIN: 1;
	readonly SPLIT_VALID: 2;
	readonly SPLIT_TEST: 3;
	readonly UNRECOGNIZED: -1;
};
type Split = typeof Split[keyof typeof Split];
declare namespace Split {
	type SPLIT_UNSPECIFIED = typeof Split.SPLIT_UNSPECIFIED;
	type SPLIT_TRAIN = typeof Split.SPLIT_TRAIN;
	type SPLIT_VALID = typeof Split.SPLIT_VALID;
	type SPLIT_TEST = typeof Split.SPLIT_TEST;
	type UNRECOGNIZED = typeof Split.UNRECOGNIZED;
}
interface Row {
	id: string;
	project: string;
	instance: string;
	contextBefore: string;
	contextAfter: string;
	/** 0 or 1. Needed for training and evaluation, ignored in scoring. */
	isBuggy?: number | undefined;
}
interface SourceFile {
	id: string;
	project: string;
	path: string;
	source: string;
	buggyLines: number[];
	/** Empty, or what replaced each of `buggy_lines` ("" where the line was removed). */
	fixedLines: string[];
	/** Empty, or the lines that evaluation counts, one group a function. */
	scoredLines: LineGroup[];
	commit: string;
	time: string;
	/** The lines before which the fix inserted code. Training counts them as buggy with the setting `missingCode`. */
	missingBefore: number[];
}
interface LineGroup {
	lines: number[];
}
interface DataRecord {
	row?: Row | undefined;
	file?: SourceFile | undefined;
	/** Where the client found the record, such as "train.jsonl, line 7". Quoted in errors, never opened. */
	origin: string;
}
interface WordVector {
	word: string;
	values: number[];
	/** The word's id in a data set's vocabulary. The tokenizer sets it. */
	id: number;
}
declare const Row: MessageFns<Row>;
declare const SourceFile: MessageFns<SourceFile>;
declare const LineGroup: MessageFns<LineGroup>;
declare const DataRecord: MessageFns<DataRecord>;
declare const WordVector: MessageFns<WordVector>;
type Builtin = Date | Function | Uint8Array | string | number | boolean | undefined;
type DeepPartial<T> = T extends Builtin ? T : T extends globalThis.Array<infer U> ? globalThis.Array<DeepPartial<U>> : T extends ReadonlyArray<infer U> ? ReadonlyArray<DeepPartial<U>> : T extends {} ? {
	[K in keyof T]?: DeepPartial<T[K]>;
} : Partial<T>;
interface MessageFns<T> {
	encode(message: T, writer?: BinaryWriter): BinaryWriter;
	decode(input: BinaryReader | Uint8Array, length?: number): T;
	create(base?: DeepPartial<T>): T;
	fromPartial(object: DeepPartial<T>): T;
}
interface Settings {
	preset: string;
	overrides: {
		[key: string]: any;
	} | undefined;
}
declare const Settings: MessageFns$1<Settings>;
type Builtin$1 = Date | Function | Uint8Array | string | number | boolean | undefined;
type DeepPartial$1<T> = T extends Builtin$1 ? T : T extends globalThis.Array<infer U> ? globalThis.Array<DeepPartial$1<U>> : T extends ReadonlyArray<infer U> ? ReadonlyArray<DeepPartial$1<U>> : T extends {} ? {
	[K in keyof T]?: DeepPartial$1<T[K]>;
} : Partial<T>;
interface MessageFns$1<T> {
	encode(message: T, writer?: BinaryWriter): BinaryWriter;
	decode(input: BinaryReader | Uint8Array, length?: number): T;
	create(base?: DeepPartial$1<T>): T;
	fromPartial(object: DeepPartial$1<T>): T;
}
interface EvaluateRequest {
	model: string;
	/** Empty for the data set that the model was trained on. */
	dataset: string;
	/** Valid or test (the default). */
	split: Split;
	/** Measured on the same lines, and set beside `model` with paired intervals. At most 6. */
	otherModels: string[];
}
interface EvaluateResponse {
	evaluation: Evaluation | undefined;
}
interface GetEvaluationRequest {
	id: string;
}
interface GetEvaluationResponse {
	evaluation: Evaluation | undefined;
	/** metrics.json, roc.svg, roc.png and report.html. A language model has the first and the last. */
	artifacts: Artifact[];
}
interface Evaluation {
	id: string;
	model: string;
	dataset: string;
	/** Over all labelled lines of the split, for the model and for counting tokens. 0 for a language model. */
	auc: number;
	tokenCountAuc: number;
	/** Every figure. See docs/train/evaluation.md. */
	metrics: {
		[key: string]: any;
	} | undefined;
}
interface Artifact {
	name: string;
	content: Buffer;
}
declare const EvaluateRequest: MessageFns$2<EvaluateRequest>;
declare const EvaluateResponse: MessageFns$2<EvaluateResponse>;
declare const GetEvaluationRequest: MessageFns$2<GetEvaluationRequest>;
declare const GetEvaluationResponse: MessageFns$2<GetEvaluationResponse>;
declare const Evaluation: MessageFns$2<Evaluation>;
declare const Artifact: MessageFns$2<Artifact>;
type EvaluatorServiceService = typeof EvaluatorServiceService;
declare const EvaluatorServiceService: {
	/** Scores the split through the inference service, stores the result and returns it. */
	readonly evaluate: {
		readonly path: "/faultline.v1.EvaluatorService/Evaluate";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: EvaluateRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => EvaluateRequest;
		readonly responseSerialize: (value: EvaluateResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => EvaluateResponse;
	};
	readonly getEvaluation: {
		readonly path: "/faultline.v1.EvaluatorService/GetEvaluation";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: GetEvaluationRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => GetEvaluationRequest;
		readonly responseSerialize: (value: GetEvaluationResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => GetEvaluationResponse;
	};
};
type Builtin$2 = Date | Function | Uint8Array | string | number | boolean | undefined;
type DeepPartial$2<T> = T extends Builtin$2 ? T : T extends globalThis.Array<infer U> ? globalThis.Array<DeepPartial$2<U>> : T extends ReadonlyArray<infer U> ? ReadonlyArray<DeepPartial$2<U>> : T extends {} ? {
	[K in keyof T]?: DeepPartial$2<T[K]>;
} : Partial<T>;
interface MessageFns$2<T> {
	encode(message: T, writer?: BinaryWriter): BinaryWriter;
	decode(input: BinaryReader | Uint8Array, length?: number): T;
	create(base?: DeepPartial$2<T>): T;
	fromPartial(object: DeepPartial$2<T>): T;
}
interface ScoreRowsRequest {
	model: string;
	rows: Row[];
}
interface ScoreRowsResponse {
	model: string;
	scores: RowScore[];
}
interface RowScore {
	id: string;
	/** 0..1 */
	score: number;
	/** 0..100: the share of the model's valid-split lines that score lower. */
	percentile: number;
}
interface ScoreFileRequest {
	model: string;
	source: string;
	/** Lines whose `drivers` are wanted. Each costs about one more pass over its function for each token. */
	explainLines: number[];
}
interface ScoreFileResponse {
	model: string;
	/** The lines that hold code inside functions, in order. */
	lines: LineScore[];
	/** Why lines may be missing: syntax errors, an empty file. */
	warnings: string[];
}
interface LineScore {
	line: number;
	score: number;
	percentile: number;
	function: string;
	drivers: Driver[];
}
interface Driver {
	startColumn: number;
	endColumn: number;
}
interface ScoreStreamRequest {
	model: string;
	record: DataRecord | undefined;
}
interface ScoreStreamResponse {
	model: string;
	id: string;
	/** A row has exactly one, numbered 1. */
	lines: LineScore[];
	warnings: string[];
	/** How many of `lines` each outermost function has, in order. Servers of release 0.1.0 leave it empty. */
	functionSizes: number[];
}
interface CompleteRequest {
	/** A language model. Empty for `bundled-language`. */
	model: string;
	/** The source up to the place. */
	prefix: string;
	/** The source after it. If this holds code, the place is a gap. */
	suffix: string;
	/** The suffix is only context, and need not follow at once. */
	continues: boolean;
	/** 1 unless given. For a gap it is the most that may fill it, and 8 unless given. At most 64. */
	tokens?: number | undefined;
	/** How many completions: 5 unless given, and at most 50. */
	top?: number | undefined;
}
interface CompleteResponse {
	model: string;
	/** The best so far, best first. They replace those of earlier replies. */
	completions: Completion[];
}
interface Completion {
	text: string;
	/** Higher is likelier. */
	score: number;
}
interface SuggestRequest {
	/** A language model. Empty for `bundled-language`. The ranker is always the bundled one. */
	model: string;
	/** A whole Java file. */
	source: string;
	/** From 1. It must hold code, inside a function. */
	line: number;
	/** The most suggestions: 5 unless given, and at most 1,000. */
	top?: number | undefined;
}
interface SuggestResponse {
	model: string;
	/** The whole new line, with its indentation and comments, and without a line end. */
	text: string;
	/** 0..1: the ranker's estimate that this is the fix, if one of its candidates is. */
	score: number;
	/** `learned edit`, `pattern`, `similar line` or `language model`. */
	origin: string;
}
interface MeasureTokensRequest {
	/** A language model. Empty for `bundled-language`. */
	model: string;
	record: DataRecord | undefined;
	/** 0..1: each token's chance of being in the sample, which is the same every time. */
	share: number;
}
interface MeasureTokensResponse {
	model: string;
	tokens: TokenOutcome[];
}
interface TokenOutcome {
	isIdentifier: boolean;
	/** The surprise at the whole token. */
	bits: {
		[key: string]: number;
	};
	/** From 1, and 0 if the token is not among the first 10. */
	rank: {
		[key: string]: number;
	};
}
interface ListModelsRequest {
}
interface ListModelsResponse {
	models: ModelSummary[];
}
interface ModelSummary {
	/** NAME@VERSION */
	model: string;
	labels: string[];
	architecture: string;
	createdAt: string;
}
interface GetModelRequest {
	model: string;
}
interface GetModelResponse {
	model: string;
	/** The checkpoint's manifest: settings, training history and more. See docs/train/data-formats.md. */
	manifest: {
		[key: string]: any;
	} | undefined;
}
declare const ScoreRowsRequest: MessageFns$3<ScoreRowsRequest>;
declare const ScoreRowsResponse: MessageFns$3<ScoreRowsResponse>;
declare const RowScore: MessageFns$3<RowScore>;
declare const ScoreFileRequest: MessageFns$3<ScoreFileRequest>;
declare const ScoreFileResponse: MessageFns$3<ScoreFileResponse>;
declare const LineScore: MessageFns$3<LineScore>;
declare const Driver: MessageFns$3<Driver>;
declare const ScoreStreamRequest: MessageFns$3<ScoreStreamRequest>;
declare const ScoreStreamResponse: MessageFns$3<ScoreStreamResponse>;
declare const CompleteRequest: MessageFns$3<CompleteRequest>;
declare const CompleteResponse: MessageFns$3<CompleteResponse>;
declare const Completion: MessageFns$3<Completion>;
declare const SuggestRequest: MessageFns$3<SuggestRequest>;
declare const SuggestResponse: MessageFns$3<SuggestResponse>;
declare const MeasureTokensRequest: MessageFns$3<MeasureTokensRequest>;
declare const MeasureTokensResponse: MessageFns$3<MeasureTokensResponse>;
declare const TokenOutcome: MessageFns$3<TokenOutcome>;
declare const ListModelsRequest: MessageFns$3<ListModelsRequest>;
declare const ListModelsResponse: MessageFns$3<ListModelsResponse>;
declare const ModelSummary: MessageFns$3<ModelSummary>;
declare const GetModelRequest: MessageFns$3<GetModelRequest>;
declare const GetModelResponse: MessageFns$3<GetModelResponse>;
type InferenceServiceService = typeof InferenceServiceService;
declare const InferenceServiceService: {
	readonly scoreRows: {
		readonly path: "/faultline.v1.InferenceService/ScoreRows";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: ScoreRowsRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => ScoreRowsRequest;
		readonly responseSerialize: (value: ScoreRowsResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => ScoreRowsResponse;
	};
	readonly scoreFile: {
		readonly path: "/faultline.v1.InferenceService/ScoreFile";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: ScoreFileRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => ScoreFileRequest;
		readonly responseSerialize: (value: ScoreFileResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => ScoreFileResponse;
	};
	/** One reply a request, in order. */
	readonly scoreStream: {
		readonly path: "/faultline.v1.InferenceService/ScoreStream";
		readonly requestStream: true;
		readonly responseStream: true;
		readonly requestSerialize: (value: ScoreStreamRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => ScoreStreamRequest;
		readonly responseSerialize: (value: ScoreStreamResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => ScoreStreamResponse;
	};
	/** What comes next in Java source, or what fills a gap. One reply after each token; the last is final. */
	readonly complete: {
		readonly path: "/faultline.v1.InferenceService/Complete";
		readonly requestStream: false;
		readonly responseStream: true;
		readonly requestSerialize: (value: CompleteRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => CompleteRequest;
		readonly responseSerialize: (value: CompleteResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => CompleteResponse;
	};
	/** Guesses at what a line should have been. One reply a suggestion, best first. Nothing is compiled or run. */
	readonly suggest: {
		readonly path: "/faultline.v1.InferenceService/Suggest";
		readonly requestStream: false;
		readonly responseStream: true;
		readonly requestSerialize: (value: SuggestRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => SuggestRequest;
		readonly responseSerialize: (value: SuggestResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => SuggestResponse;
	};
	/** How well a language model foretells a sample of the tokens in a record's function bodies. */
	readonly measureTokens: {
		readonly path: "/faultline.v1.InferenceService/MeasureTokens";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: MeasureTokensRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => MeasureTokensRequest;
		readonly responseSerialize: (value: MeasureTokensResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => MeasureTokensResponse;
	};
	readonly listModels: {
		readonly path: "/faultline.v1.InferenceService/ListModels";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: ListModelsRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => ListModelsRequest;
		readonly responseSerialize: (value: ListModelsResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => ListModelsResponse;
	};
	readonly getModel: {
		readonly path: "/faultline.v1.InferenceService/GetModel";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: GetModelRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => GetModelRequest;
		readonly responseSerialize: (value: GetModelResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => GetModelResponse;
	};
};
type Builtin$3 = Date | Function | Uint8Array | string | number | boolean | undefined;
type DeepPartial$3<T> = T extends Builtin$3 ? T : T extends globalThis.Array<infer U> ? globalThis.Array<DeepPartial$3<U>> : T extends ReadonlyArray<infer U> ? ReadonlyArray<DeepPartial$3<U>> : T extends {} ? {
	[K in keyof T]?: DeepPartial$3<T[K]>;
} : Partial<T>;
interface MessageFns$3<T> {
	encode(message: T, writer?: BinaryWriter): BinaryWriter;
	decode(input: BinaryReader | Uint8Array, length?: number): T;
	create(base?: DeepPartial$3<T>): T;
	fromPartial(object: DeepPartial$3<T>): T;
}
interface EncodeDatasetRequest {
	header?: DatasetHeader | undefined;
	batch?: RecordBatch | undefined;
	/** For the setting embeddings=file. */
	wordVectors?: WordVectorBatch | undefined;
}
interface DatasetHeader {
	name: string;
	settings: Settings | undefined;
	/** Keep valid and test records for the evaluator, and encode nothing. No train split is needed. */
	evaluationOnly: boolean;
}
interface RecordBatch {
	split: Split;
	records: DataRecord[];
}
interface WordVectorBatch {
	vectors: WordVector[];
}
interface EncodeDatasetResponse {
	/** NAME@VERSION */
	dataset: string;
	splits: SplitSummary[];
	vocabularySize: number;
	warnings: string[];
}
interface SplitSummary {
	split: Split;
	received: number;
	records: number;
	labelledLines: number;
	buggyLines: number;
	/** Records left out, by the step that removed them. */
	removed: {
		[key: string]: number;
	};
}
interface TokenizeRequest {
	text: string;
	/** By default those of the preset baseline. With the key `init`, that model's encoder is used. */
	settings: Settings | undefined;
}
interface TokenizeResponse {
	tokens: string[];
}
declare const EncodeDatasetRequest: MessageFns$4<EncodeDatasetRequest>;
declare const DatasetHeader: MessageFns$4<DatasetHeader>;
declare const RecordBatch: MessageFns$4<RecordBatch>;
declare const WordVectorBatch: MessageFns$4<WordVectorBatch>;
declare const EncodeDatasetResponse: MessageFns$4<EncodeDatasetResponse>;
declare const SplitSummary: MessageFns$4<SplitSummary>;
declare const TokenizeRequest: MessageFns$4<TokenizeRequest>;
declare const TokenizeResponse: MessageFns$4<TokenizeResponse>;
type TokenizerServiceService = typeof TokenizerServiceService;
declare const TokenizerServiceService: {
	/** Send a header, then records. The data set exists once the reply is sent, and not before. */
	readonly encodeDataset: {
		readonly path: "/faultline.v1.TokenizerService/EncodeDataset";
		readonly requestStream: true;
		readonly responseStream: false;
		readonly requestSerialize: (value: EncodeDatasetRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => EncodeDatasetRequest;
		readonly responseSerialize: (value: EncodeDatasetResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => EncodeDatasetResponse;
	};
	readonly tokenize: {
		readonly path: "/faultline.v1.TokenizerService/Tokenize";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: TokenizeRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => TokenizeRequest;
		readonly responseSerialize: (value: TokenizeResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => TokenizeResponse;
	};
};
type Builtin$4 = Date | Function | Uint8Array | string | number | boolean | undefined;
type DeepPartial$4<T> = T extends Builtin$4 ? T : T extends globalThis.Array<infer U> ? globalThis.Array<DeepPartial$4<U>> : T extends ReadonlyArray<infer U> ? ReadonlyArray<DeepPartial$4<U>> : T extends {} ? {
	[K in keyof T]?: DeepPartial$4<T[K]>;
} : Partial<T>;
interface MessageFns$4<T> {
	encode(message: T, writer?: BinaryWriter): BinaryWriter;
	decode(input: BinaryReader | Uint8Array, length?: number): T;
	create(base?: DeepPartial$4<T>): T;
	fromPartial(object: DeepPartial$4<T>): T;
}
declare const JobState: {
	readonly JOB_STATE_UNSPECIFIED: 0;
	readonly JOB_STATE_QUEUED: 1;
	readonly JOB_STATE_RUNNING: 2;
	readonly JOB_STATE_SUCCEEDED: 3;
	readonly JOB_STATE_FAILED: 4;
	readonly JOB_STATE_CANCELLED: 5;
	readonly UNRECOGNIZED: -1;
};
type JobState = typeof JobState[keyof typeof JobState];
declare namespace JobState {
	type JOB_STATE_UNSPECIFIED = typeof JobState.JOB_STATE_UNSPECIFIED;
	type JOB_STATE_QUEUED = typeof JobState.JOB_STATE_QUEUED;
	type JOB_STATE_RUNNING = typeof JobState.JOB_STATE_RUNNING;
	type JOB_STATE_SUCCEEDED = typeof JobState.JOB_STATE_SUCCEEDED;
	type JOB_STATE_FAILED = typeof JobState.JOB_STATE_FAILED;
	type JOB_STATE_CANCELLED = typeof JobState.JOB_STATE_CANCELLED;
	type UNRECOGNIZED = typeof JobState.UNRECOGNIZED;
}
interface StartTrainingRequest {
	/** The model's name. The job's result is its next version. */
	name: string;
	/** NAME or NAME@VERSION */
	dataset: string;
	/** Without a preset, changes to the settings that the data set was made with. */
	settings: Settings | undefined;
}
interface StartTrainingResponse {
	job: Job | undefined;
}
interface WatchJobRequest {
	jobId: string;
}
interface WatchJobResponse {
	job: Job | undefined;
}
interface CancelJobRequest {
	jobId: string;
}
interface CancelJobResponse {
	job: Job | undefined;
}
interface ListJobsRequest {
}
interface ListJobsResponse {
	/** Oldest first. */
	jobs: Job[];
}
interface ResumeJobRequest {
	jobId: string;
}
interface ResumeJobResponse {
	job: Job | undefined;
}
interface Job {
	id: string;
	name: string;
	dataset: string;
	state: JobState;
	progress: Progress | undefined;
	/** NAME@VERSION, once the job has succeeded. */
	model: string;
	error: string;
	/** The gRPC status code that describes `error`. */
	errorCode: number;
	/** How many times a trainer has taken the job, and which one did last. */
	attempts: number;
	worker: string;
	createdAt: string;
}
interface Progress {
	/** Steps count across all epochs and ensemble members. */
	step: number;
	totalSteps: number;
	epoch: number;
	member: number;
	loss: number;
	rowsPerSecond: number;
	secondsLeft: number;
	validLoss?: number | undefined;
	validAuc?: number | undefined;
}
declare const StartTrainingRequest: MessageFns$5<StartTrainingRequest>;
declare const StartTrainingResponse: MessageFns$5<StartTrainingResponse>;
declare const WatchJobRequest: MessageFns$5<WatchJobRequest>;
declare const WatchJobResponse: MessageFns$5<WatchJobResponse>;
declare const CancelJobRequest: MessageFns$5<CancelJobRequest>;
declare const CancelJobResponse: MessageFns$5<CancelJobResponse>;
declare const ListJobsRequest: MessageFns$5<ListJobsRequest>;
declare const ListJobsResponse: MessageFns$5<ListJobsResponse>;
declare const ResumeJobRequest: MessageFns$5<ResumeJobRequest>;
declare const ResumeJobResponse: MessageFns$5<ResumeJobResponse>;
declare const Job: MessageFns$5<Job>;
declare const Progress: MessageFns$5<Progress>;
type TrainerServiceService = typeof TrainerServiceService;
declare const TrainerServiceService: {
	readonly startTraining: {
		readonly path: "/faultline.v1.TrainerService/StartTraining";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: StartTrainingRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => StartTrainingRequest;
		readonly responseSerialize: (value: StartTrainingResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => StartTrainingResponse;
	};
	/** Sends the job whenever it changes, and ends when the job does. Hanging up leaves the job running. */
	readonly watchJob: {
		readonly path: "/faultline.v1.TrainerService/WatchJob";
		readonly requestStream: false;
		readonly responseStream: true;
		readonly requestSerialize: (value: WatchJobRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => WatchJobRequest;
		readonly responseSerialize: (value: WatchJobResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => WatchJobResponse;
	};
	readonly cancelJob: {
		readonly path: "/faultline.v1.TrainerService/CancelJob";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: CancelJobRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => CancelJobRequest;
		readonly responseSerialize: (value: CancelJobResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => CancelJobResponse;
	};
	readonly listJobs: {
		readonly path: "/faultline.v1.TrainerService/ListJobs";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: ListJobsRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => ListJobsRequest;
		readonly responseSerialize: (value: ListJobsResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => ListJobsResponse;
	};
	/** Queues an interrupted, cancelled or failed job again, to continue from its last snapshot. */
	readonly resumeJob: {
		readonly path: "/faultline.v1.TrainerService/ResumeJob";
		readonly requestStream: false;
		readonly responseStream: false;
		readonly requestSerialize: (value: ResumeJobRequest) => Buffer;
		readonly requestDeserialize: (value: Buffer) => ResumeJobRequest;
		readonly responseSerialize: (value: ResumeJobResponse) => Buffer;
		readonly responseDeserialize: (value: Buffer) => ResumeJobResponse;
	};
};
type Builtin$5 = Date | Function | Uint8Array | string | number | boolean | undefined;
type DeepPartial$5<T> = T extends Builtin$5 ? T : T extends globalThis.Array<infer U> ? globalThis.Array<DeepPartial$5<U>> : T extends ReadonlyArray<infer U> ? ReadonlyArray<DeepPartial$5<U>> : T extends {} ? {
	[K in keyof T]?: DeepPartial$5<T[K]>;
} : Partial<T>;
interface MessageFns$5<T> {
	encode(message: T, writer?: BinaryWriter): BinaryWriter;
	decode(input: BinaryReader | Uint8Array, length?: number): T;
	create(base?: DeepPartial$5<T>): T;
	fromPartial(object: DeepPartial$5<T>): T;
}
export interface ClientOptions {
	/** Sent as a bearer token. */
	token?: string;
	/** `true` trusts the system's authorities. Each field is the path of a PEM file. */
	tls?: boolean | {
		ca?: string;
		cert?: string;
		key?: string;
	};
	/** How often a unary call is repeated while the server is busy or out of reach. 5 unless given. */
	retries?: number;
}
type Given<T> = T extends Uint8Array | string | number | boolean ? T : T extends (infer Item)[] ? Given<Item>[] : {
	[Field in keyof T]?: Given<T[Field]>;
};
type Stream<T> = Iterable<Given<T>> | AsyncIterable<Given<T>>;
type ServiceClient<Service> = {
	[Name in keyof Service]: Service[Name] extends MethodDefinition<infer Request, infer Response> ? (request: Service[Name]["requestStream"] extends true ? Stream<Request> : Given<Request>, options?: CallOptions) => Service[Name]["responseStream"] extends true ? AsyncGenerator<Response> : Promise<Response> : never;
};
export interface Client {
	tokenizer: ServiceClient<TokenizerServiceService>;
	trainer: ServiceClient<TrainerServiceService>;
	inference: ServiceClient<InferenceServiceService>;
	evaluator: ServiceClient<EvaluatorServiceService>;
	close(): void;
}
interface SelectionOptions {
	exclude: string[];
	includeTests: boolean;
	includeGenerated: boolean;
}
interface Completion$1 {
	text: string;
	/** Its chance. The fillings of a gap share a total of 1. */
	score: number;
}
interface Progress$1 {
	stage: "history" | "files" | "fixes";
	done: number;
	total: number;
}
interface FixChoice {
	/** A regular expression that replaces the rule for a fix's message. */
	pattern?: string;
	/** A file that lists the fixes, one commit a line. */
	commits?: string;
}
declare const schema: z.ZodObject<{
	formatVersion: z.ZodNumber;
	bias: z.ZodNumber;
	signals: z.ZodRecord<z.ZodEnum<{
		score: "score";
		tokens: "tokens";
		calls: "calls";
		function_length: "function_length";
		file_length: "file_length";
		example: "example";
		file_heat: "file_heat";
		tested_file_heat: "tested_file_heat";
		function_heat: "function_heat";
		lasting_function_heat: "lasting_function_heat";
		age: "age";
		copies: "copies";
		fixed_names: "fixed_names";
	}>, z.ZodObject<{
		weight: z.ZodNumber;
		typical: z.ZodNumber;
	}, z.core.$strict>>;
	fittedOn: z.ZodDefault<z.ZodArray<z.ZodString>>;
}, z.core.$strip>;
type Weights = z.infer<typeof schema>;
interface SnapshotOptions extends FixChoice {
	/** The day to rank the repository at. By default, `months` before its newest commit. */
	at?: string;
	/** For how long after it fixes count. 24 unless given. */
	months?: number;
	exclude?: string[];
}
interface BacktestOptions extends SnapshotOptions {
	/** A file that `refit` wrote. */
	weights?: string;
}
interface RefitOptions extends Omit<SnapshotOptions, "at" | "commits"> {
	at?: string[];
	onNote?: (message: string) => void;
}
interface Figures {
	auc: number;
	recall_at_20: number;
	functions_fixed: number;
}
export interface RefitResult {
	weights: Weights;
	/** Means over snapshots, each ranked by weights from the other repositories. Null for a single repository. */
	held_out: Record<"priority" | "code_alone" | "token_count", Figures> | null;
}
interface ScanOptions extends Partial<SelectionOptions> {
	/** Only the lines that changed since the merge base with this revision. */
	diff?: string;
	/** Only the staged lines, as they are in the index. */
	staged?: boolean;
	/** How many lines, and how many functions, to list. 20 unless given. */
	top?: number;
	all?: boolean;
	/** Lines that score above it are listed too, wherever they rank. */
	failAbove?: number;
	by?: "line" | "function";
	/** False ranks by code alone. */
	history?: boolean;
	/** A file that `refit` wrote. */
	weights?: string;
	/** Hears what is worth saying, and is no warning. */
	onNote?: (message: string) => void;
}
/** What is not given here comes from the `FAULTLINE_*` variables, as it does for the commands. */
export interface SharedOptions {
	/** The folder of the embedded log and store, where trained models are. */
	home?: string;
	backend?: "auto" | "native" | "wasm";
	/** Hears of problems that belong to no result. Nothing is ever printed. */
	onWarning?: (message: string) => void;
}
interface Abortable {
	/** Stops the job, which rejects with the signal's reason. */
	signal?: AbortSignal;
}
interface ScorerChoice {
	model?: string;
	server?: string;
}
interface CheckLimits {
	/** Seconds for each run of the command: 60 unless given. */
	timeout?: number;
	/** Seconds for all of them: 600 unless given. */
	maxTime?: number;
	/** How many candidates to run it on: 300 unless given. */
	tries?: number;
}
export interface CheckProgress {
	tried: number;
	/** The most that will be. */
	tries: number;
	passed: number;
}
type Suspects = {
	line: number;
	endLine?: number;
} | {
	function: string;
};
interface TryOptions extends CheckLimits {
	/** Keep only what javac accepts. */
	compile?: boolean;
	/** For javac. Unless given, it is the build's, if that is known, and the variable CLASSPATH. */
	classpath?: string;
	/** Ask Maven or Gradle for the class path, with which javac adds the names that fit. That compiles the project, and runs its build's code. */
	build?: boolean;
	/** Keep only what makes this shell command pass, in a copy of the project. */
	check?: string;
	/** The folder to copy. */
	root?: string;
	/** Ends the search, which cleans up and then rejects. */
	signal?: AbortSignal;
	/** Hears of each suggestion as it is found. `rank` is from 1. */
	onSuggestion?: (suggestion: LineSuggestion, rank: number) => void;
	onProgress?: (progress: CheckProgress) => void;
	onNote?: (message: string) => void;
	onWarning?: (message: string) => void;
}
export interface LocateProgress {
	stage: "building" | "testing" | "probing" | "ranking";
	done: number;
	/** Missing where it is not known. */
	total?: number;
}
interface LocateRequest {
	/** Each is `CLASS` or `CLASS#METHOD`. */
	tests?: string[];
	/** Lines that changed since this revision count as recent. It is where the branch began, unless given. */
	since?: string;
	/** Seconds after which a test counts as hanging. */
	timeout?: number;
	/** A file of weights that `refit-locate` wrote. */
	weights?: string;
}
/** What became of a patch. */
export interface PatchResult {
	verdict: "passes" | "does not compile" | "still fails" | "breaks others";
	/** The compiler's, with paths from the current folder and lines of the patched files. */
	errors: {
		path: string;
		line: number;
		message: string;
	}[];
	/** Trying ends at the first failure, so there may be more. */
	failures: FailedTest[];
	/** As `CLASS#METHOD`. For a patch that passes, all that it was tried on. For another, those that turned it down. */
	tests: string[];
	/** For a patch that passes: how many tests ran the changed lines. */
	covering?: number;
	warnings: string[];
}
interface FixRequest extends LocateRequest {
	/** Seconds for the search, from when the fault is located: 300 unless given. */
	maxTime?: number;
	/** How many patches to confirm and give: 1 unless given. */
	top?: number;
}
export type FixProgress = LocateProgress | {
	stage: "searching";
	tried: number;
	passed: number;
	triesPerSecond: number;
	secondsLeft: number;
} | {
	stage: "confirming";
	done: number;
	total: number;
};
interface SuggesterChoice extends ScorerChoice {
	/** A file from `learn-fixes`, in place of the bundled ranker. */
	ranker?: string;
}
interface ScoringOptions extends ScorerChoice, Abortable {
	/** False neither reads nor writes the cache. */
	cache?: boolean;
	onProgress?: (progress: Progress$1) => void;
}
type BacktestOptions$1 = BacktestOptions & ScoringOptions & SharedOptions;
type RefitOptions$1 = RefitOptions & ScoringOptions & SharedOptions;
/** Ranks a repository as it stood, and tells how early the lines come that were fixed afterwards. */
export declare function backtest(repository?: string, options?: BacktestOptions$1): Promise<BacktestResult>;
/** Fits the weights behind `priority` to some repositories' fixes. */
export declare function refit(repositories: string | readonly string[], options?: RefitOptions$1): Promise<RefitResult>;
/** A client of the services at HOST:PORT. gRPC is loaded only now, and connects at the first call. */
export declare function createClient(address: string, options?: ClientOptions): Promise<Client>;
export type ModelOptions = ScorerChoice & SharedOptions;
export interface ScoredLine {
	/** From 1. */
	line: number;
	/** Between 0 and 1. */
	score: number;
	percentile: number;
	function: string;
}
export interface SourceScores {
	/** Each line of code inside a function, in line order. */
	lines: ScoredLine[];
	/** Syntax errors, for instance. */
	warnings: string[];
}
export interface Model {
	/** NAME@VERSION, or the folder of an exported model. */
	readonly name: string;
	/** Takes a whole Java file. Bytes are decoded as a scan would decode them. */
	score(source: string | Uint8Array): Promise<SourceScores>;
	/** Frees the model, once the calls that are under way have ended. */
	close(): Promise<void>;
}
/** Loads the bundled model, unless the options name another or a server. */
export declare function loadModel(options?: ModelOptions): Promise<Model>;
/** A place in Java source, between two tokens. */
export interface Place {
	prefix: string;
	/** If it holds code, the place is a gap to fill. */
	suffix?: string;
	/** The suffix is only context, and need not follow at once. */
	continues?: boolean;
	/** The file that the source stands for. If its build is known, javac says which members exist. */
	path?: string;
}
export interface CompleteOptions extends ModelOptions, Abortable {
	/** 1 unless given. For a gap it is the most that may fill it, and 8 unless given. At most 64. */
	tokens?: number;
	/** How many completions: 5 unless given, and at most 50. */
	top?: number;
	/** Ask Maven or Gradle how the place's `path` is compiled. That compiles the project, and runs its build's code. */
	build?: boolean;
	onNote?: (message: string) => void;
}
export interface CompleteResult {
	/** NAME@VERSION, or the folder of an exported model. */
	model: string;
	/** Best first. */
	completions: Completion$1[];
}
/** What comes next at a place, or fills the gap there. Resolves to what `complete --format json` prints. */
export declare function complete(place: Place, options?: CompleteOptions): Promise<CompleteResult>;
export interface FixOptions extends FixRequest, SharedOptions, Abortable {
	/** Write the first confirmed fix to the project. Nothing else changes a source file. */
	apply?: boolean;
	onProgress?: (progress: FixProgress) => void;
	/** Hears what is being done. */
	onNote?: (message: string) => void;
}
/**
 * Searches for a patch that makes the failing tests of the project in the current folder pass. It runs the project's
 * build and tests. Resolves to what `fix --format json` prints.
 */
export declare function fix(options?: FixOptions): Promise<FixResult>;
export interface LocateOptions extends LocateRequest, Omit<LocateListing, "by">, SharedOptions, Abortable {
	/** The text or bytes of a stack trace or a CI log. With it, nothing is built or run. */
	trace?: string | Uint8Array;
	onProgress?: (progress: LocateProgress) => void;
	/** Hears what is being done. */
	onNote?: (message: string) => void;
}
/**
 * Ranks the lines that may make the tests of the project in the current folder fail. Without `trace`, it runs the
 * project's build and tests. Resolves to what `locate --format json` prints.
 */
export declare function locate(options?: LocateOptions): Promise<LocateResult>;
type ScanOptions$1 = ScanOptions & ScoringOptions & SharedOptions;
/** Ranks the lines and functions of Java files and folders. Resolves to what `scan --format json` prints. */
export declare function scan(paths?: string | readonly string[], options?: ScanOptions$1): Promise<ScanResult>;
/** A file, or Java source as text, and the lines of it that may be wrong. */
export type SuspectPlace = ({
	path: string;
} | {
	source: string;
}) & Suspects;
export interface SuggestOptions extends SuggesterChoice, SharedOptions, TryOptions {
	/** How many suggestions: 5 unless given, and at most 1,000. */
	top?: number;
	/** Write the suggestion of this number, from 1, to the file. */
	apply?: number;
	/** Of a file that is not Unicode. It is guessed unless given. */
	encoding?: string;
}
/** Guesses what a line should have been. Resolves to what `suggest --format json` prints. */
export declare function suggest(place: SuspectPlace, options?: SuggestOptions): Promise<SuggestResult>;
export interface TryPatchOptions extends Pick<LocateOptions, "tests" | "timeout" | "onProgress" | "onNote">, SharedOptions, Abortable {
}
/**
 * Tries a unified diff on the failing tests of the project in the current folder, and on the passing tests that run
 * the changed lines. It runs the project's build and tests, and changes no source file.
 */
export declare function tryPatch(diff: string | Uint8Array, options?: TryPatchOptions): Promise<PatchResult>;
/** `home` and `backend` are chosen once, when the session opens. */
export type JobOptions<Options> = Omit<Options, "home" | "backend"> & Abortable;
/** Each job does what the function of its name does, with paths from `root`. */
export interface Session {
	/** Absolute. */
	readonly root: string;
	/** Jobs that start from now on read this text in place of the file, which need not exist. */
	setText(path: string, text: string): void;
	/** Jobs read the file from the disk again. */
	clearText(path: string): void;
	scan(paths?: string | readonly string[], options?: JobOptions<ScanOptions$1>): Promise<ScanResult>;
	/** As a model from `loadModel` scores. */
	score(source: string | Uint8Array, options?: JobOptions<ModelOptions>): Promise<SourceScores>;
	/** Reads the files on the disk, and no text from `setText`. */
	locate(options?: JobOptions<LocateOptions>): Promise<LocateResult>;
	/** As `locate`, it reads the files on the disk. */
	fix(options?: JobOptions<FixOptions>): Promise<FixResult>;
	/** Reads the files on the disk too. */
	tryPatch(diff: string | Uint8Array, options?: JobOptions<TryPatchOptions>): Promise<PatchResult>;
	suggest(place: SuspectPlace, options?: JobOptions<SuggestOptions>): Promise<SuggestResult>;
	complete(place: Place, options?: JobOptions<CompleteOptions>): Promise<CompleteResult>;
	backtest(repository?: string, options?: JobOptions<BacktestOptions$1>): Promise<BacktestResult>;
	refit(repositories: string | readonly string[], options?: JobOptions<RefitOptions$1>): Promise<RefitResult>;
	/** Stops the jobs that are under way, and frees everything. */
	close(): Promise<void>;
}
/** Keeps models, histories and caches between jobs, which run in a process of their own. */
export declare function openSession(folder?: string, shared?: SharedOptions): Promise<Session>;

export {
	BacktestOptions$1 as BacktestOptions,
	Completion$1 as Completion,
	Progress$1 as Progress,
	RefitOptions$1 as RefitOptions,
	ScanOptions$1 as ScanOptions,
};

export {};
