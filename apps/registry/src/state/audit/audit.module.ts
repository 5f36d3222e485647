import { Module } from '@nestjs/common';
import { AuditLog } from './audit-log.js';
import { AuditController } from '../../operations/audit/audit.controller.js';

@Module({ controllers: [AuditController], providers: [AuditLog], exports: [AuditLog] })
export class AuditModule {}
