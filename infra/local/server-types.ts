export interface Restartable {
  stop(): Promise<void>;
  start(): Promise<void>;
}

export interface Servers {
  description: string;
  /** The FAULTLINE_* variables that point at them. */
  settings: Record<string, string>;
  secureKafkaSettings?: Record<string, string>;
  kafka: Restartable;
  s3: Restartable;
  stop(): Promise<void>;
}
